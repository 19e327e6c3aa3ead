from dataclasses import replace

import pytest

from catalog.importing import remapping
from catalog.models import LocalFormat, Remapping
from catalog.records.copy import Copy
from tests.catalog.staff.imports.editing import edit
from tests.catalog.staff.imports.wizard import text
from tests.shared_data import shared_file
from tests.support.network import isis, stored, titles_found

BASE = [
    isis((700, "Rayuela"), (710, "^aCortázar^bdonó Pérez"), (720, "0041^xcaja"), (730, "B7")),
    isis((700, "Ficciones"), (710, "^aBorges"), (720, "0042"), (730, "B8")),
]


def choose(wizard, page, subject, roles, **others):
    """`roles` maps picks to roles; everything else is left for staff."""
    rows = wizard.get(page, subject).context["rows"]
    choices = [each for row in rows for each in (*row.choices, *row.subfields)]
    roles = dict(roles)
    data = {each.name: roles.pop(str(each.pick).removesuffix("^*"), "") for each in choices}
    assert roles == {}
    return wizard.post(page, subject, data={**data, "save": "", **others})


@pytest.fixture
def imported(wizard):
    upload = wizard.drop(BASE)
    roles = {"700": "title", "710^a": "author", "720": "inventory"}
    choose(wizard, "upload_tags", upload, roles, name="Mi base")
    return wizard.start(upload)


def test_a_mapping_becomes_a_named_format_with_a_worksheet(imported, school):
    format_ = stored(school)[0].cataloguing_format()
    assert format_.name == "Mi base"
    assert format_.definition.worksheets
    assert (titles_found("cortazar"), titles_found("perez")) == (["Rayuela"], [])


def test_the_base_is_recognised_the_next_time(imported, wizard):
    assert wizard.bring(BASE).unchanged == 2
    assert LocalFormat.objects.get().name == "Mi base"


def test_revising_a_format_refreshes_its_records_and_moves_their_copies(imported, wizard, school):
    choose(wizard, "revise_format", imported.local_format, {"700": "title", "730": "inventory"})
    rows = stored(school)
    assert [[copy.inventory for copy in row.copies()] for row in rows] == [["B7"], ["B8"]]
    assert [row.native().fields for row in rows] == [record.fields for record in BASE]
    assert titles_found("cortazar") == []
    wizard.post("undo_import", imported)
    assert stored(school) == []


def test_what_staff_said_about_a_copy_outlives_a_revision(imported, wizard, school):
    row = stored(school)[0]
    edit(row, copies=[replace(row.copies()[0], status="lost")])
    choose(wizard, "revise_format", imported.local_format, {"700": "title", "730": "inventory"})
    assert stored(school)[0].copies() == [Copy("B7"), Copy("0041", status="lost")]


def test_a_new_mapping_given_with_a_file_reaches_the_stored_records(imported, wizard):
    upload = wizard.drop(BASE[1:])
    choose(wizard, "upload_tags", upload, {"700": "title", "720": "inventory"})
    wizard.start(upload)
    assert titles_found("cortazar") == []


def test_a_revision_that_fails_halfway_is_finished_by_the_next(
    imported, wizard, school, monkeypatch
):
    roles = {"700": "title", "730": "inventory"}
    with monkeypatch.context() as patched:
        patched.setattr(remapping, "_BATCH", 1)
        patched.setattr("catalog.actions.imports.revise_format.report_progress", lambda *_: 1 / 0)
        choose(wizard, "revise_format", imported.local_format, roles)
    assert "still follow the earlier choices" in text(wizard.get("imports"))
    choose(wizard, "revise_format", imported.local_format, roles)
    assert [row.native().fields for row in stored(school)] == [record.fields for record in BASE]
    assert not Remapping.objects.exists()


@pytest.mark.parametrize(
    ("names", "records"),
    [
        (["lilacs/dblil.mst", "lilacs/dblil.xrf", "lilacs/dblil.fdt", "lilacs/dblil.fst"], 203),
        (["cds/winisis/winisis-cds.xrf", "cds/winisis/winisis-cds.mst"], 150),
    ],
)
@pytest.mark.slow
def test_a_real_base_is_imported_with_the_suggestions_as_they_stand(wizard, school, names, records):
    upload = wizard.drop(*map(shared_file, names))
    suggested = upload.preview["roles"]
    wizard.post("upload_tags", upload, data={"save": ""})
    upload.refresh_from_db()
    assert upload.preview["roles"] == suggested
    assert wizard.start(upload).created == records
    assert sum(bool(row.description.title) for row in stored(school)) >= records - 2
