import pytest

from catalog.records.record import Field
from tests.catalog.staff.imports.editing import edit
from tests.catalog.staff.imports.wizard import text
from tests.support.network import book, stored

RESENT = [book("Rayuela", "500 ## $aDel archivo", number=1)]


@pytest.fixture
def job(wizard, school):
    wizard.bring([book("Rayuela", number=1)])
    edit(stored(school)[0], Field.marc("500", "  ", [("a", "A mano")]))
    return wizard.bring(RESENT)


def notes(school):
    return stored(school)[0].content.texts("500")


def test_only_what_differs_is_shown_side_by_side(job, wizard, school):
    [(_, _, [difference])] = wizard.get("import_held", job).context["compared"]
    assert "A mano" in difference.here[0]
    assert "Del archivo" in difference.in_file[0]
    assert notes(school) == ["A mano"]


def test_the_files_version_can_be_taken_and_is_undone_with_the_import(job, wizard, school):
    wizard.post("settle_held", job, 1, data={"version": 2, "apply": ""})
    job.refresh_from_db()
    assert (notes(school), job.updated, job.unchanged) == (["Del archivo"], 1, 0)
    wizard.post("undo_import", job)
    assert notes(school) == ["A mano"]


def test_a_change_that_was_declined_is_not_asked_about_again(job, wizard, school):
    wizard.post("settle_all_held", job, data={"keep": ""})
    wizard.bring(RESENT)
    assert (notes(school), wizard.page.context["held"]) == (["A mano"], 0)


def test_an_edit_made_while_comparing_is_not_overwritten(job, wizard, school):
    edit(stored(school)[0], Field.marc("500", "  ", [("a", "Otra")]))
    refused = wizard.post("settle_held", job, 1, data={"version": 2, "apply": ""})
    assert "changed while you were looking" in text(refused)
    assert notes(school) == ["A mano", "Otra"]
