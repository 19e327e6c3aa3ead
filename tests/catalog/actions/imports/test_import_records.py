from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.actions.imports.import_records import (
    ImportOptions,
    preview_import,
    run_import,
    start_import,
)
from catalog.actions.permissions import OPERATOR, NotAllowed
from catalog.importing import planning
from catalog.importing.opening import open_source
from catalog.importing.report import rejected_bytes
from catalog.models import CatalogRecord, Change, Import, ImportEntry, Item, Revision
from catalog.models.formats import Formats
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from catalog.storage import derivation
from catalog.storage.refreshing import derived_columns
from tests.catalog.formats.bibes.examples import RECORDS as BIBES
from tests.support.network import (
    book,
    change,
    file_bytes,
    isis,
    load,
    make_person,
    stored,
    titles_found,
)


def counts(report):
    return report.job.created, report.job.updated, report.job.unchanged, report.job.rejected


def school_book(title, inventory="", author="Quiroga, Horacio", publisher="Losada"):
    fields = [(1, "15-9"), (2, inventory), (15, author), (18, title), (38, publisher)]
    return isis(*[each for each in fields if each[1]], (39, "Buenos Aires"), (97, "19960111"))


def test_a_bibes_file_is_detected_and_reported(school):
    answer = load(school, file_bytes(BIBES, encoding="cp850")).to_json()

    assert (answer["format"], answer["encoding"]) == ("bibes", "cp850")
    assert (answer["read"], answer["created"], answer["rejected"]) == (len(BIBES), len(BIBES), 0)
    assert answer["items"] == Item.objects.count() > 0
    assert [row.control_number for row in stored(school)][:3] == ["1", "2", "3"]


def test_the_same_file_again_changes_nothing(school):
    load(school, BIBES)
    before = list(CatalogRecord.objects.order_by("id").values()), Change.objects.count()

    assert counts(load(school, BIBES)) == (0, 0, len(BIBES), 0)
    assert (list(CatalogRecord.objects.order_by("id").values()), Change.objects.count()) == before


def test_the_same_file_in_another_library_is_new_there(network):
    load(network.school, BIBES)
    assert load(network.neighbour, BIBES).job.created == len(BIBES)


def test_a_changed_marc_record_is_updated_and_keeps_a_revision(school):
    load(school, [book("Rayuela", number="7"), book("Bestiario", number="8")])
    report = load(school, [book("Final del juego", number="7"), book("Bestiario", number="8")])

    assert counts(report) == (0, 1, 1, 0)
    assert titles_found("") == ["Bestiario", "Final del juego"]
    revision = Revision.objects.get()
    assert revision.job == report.job
    assert "Rayuela" in str(revision.state["fields"])


def test_another_systems_book_with_the_same_number_overwrites_nothing(school):
    load(school, [book("Rayuela", "100 1# $aCortázar, Julio", number="1")])
    assert counts(load(school, [book("Ficciones", "100 1# $aBorges, J. L.", number="1")]))[0] == 1
    assert len(stored(school)) == 2


def test_an_iso_record_is_known_by_its_copies_when_its_place_and_title_change(school):
    load(school, [school_book("Anaconda", "00001"), school_book("Cuentos de la selba", "00002")])
    resent = [
        school_book("El desierto", "00003"),
        school_book("Anaconda", "00001"),
        school_book("Cuentos de la selva", "00002"),
    ]

    assert counts(load(school, resent)) == (1, 1, 1, 0)
    assert [str(row) for row in stored(school)] == [
        "Anaconda",
        "Cuentos de la selva",
        "El desierto",
    ]


def test_a_new_record_does_not_take_the_place_of_one_that_comes_later_unchanged(school):
    load(school, [school_book("Anaconda")])
    with_note = school_book("Anaconda")
    with_note.fields += isis((68, "Otro ejemplar")).fields

    assert counts(load(school, [with_note, school_book("Anaconda")])) == (1, 0, 1, 0)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (school_book("Matemática 4"), school_book("Matemática 5")),
        (school_book("Anaconda", "00001"), school_book("Anaconda", "00002")),
        (school_book("Anaconda"), school_book("Anaconda", publisher="Kapelusz")),
    ],
)
def test_a_second_iso_file_adds_its_records(school, first, second):
    load(school, [first])
    assert counts(load(school, [second])) == (1, 0, 0, 0)
    assert [row.control_number for row in stored(school)] == ["1", "2"]


def test_records_without_a_number_or_with_a_placeholder_are_all_kept_and_flagged(school):
    records = [
        book("Uno", "952 ## $pSIN", number="0"),
        book("Dos", "952 ## $pSIN", number="0"),
        book("Tres"),
        book("Tres"),
    ]
    assert counts(load(school, records)) == (4, 0, 0, 0)

    flags = [{problem.code for problem in row.problems} for row in stored(school)]
    assert all({"shared-number", "shared-inventory"} <= each for each in flags[:2])
    assert all("missing-number" in each for each in flags[2:])
    assert Item.objects.count() == 2
    assert counts(load(school, records)) == (0, 0, 4, 0)


def test_of_two_versions_in_one_file_the_later_is_kept_every_time(school):
    newer = book("Informe", "005 20240101000000.0", "500 ## $aCorregido", number="9")
    older = book("Informe", "005 20200101000000.0", number="9")

    assert counts(load(school, [newer, older, newer])) == (1, 0, 2, 0)
    assert counts(load(school, [newer, older, newer])) == (0, 0, 3, 0)
    assert titles_found("corregido") == ["Informe"]


def test_a_bad_record_is_reported_and_kept_and_stops_no_other(school):
    first, second, third = (file_bytes([book(title, number=title)]) for title in "ABC")
    report = load(school, first + second + third[:-9])

    assert counts(report) == (2, 0, 0, 1)
    assert f"Record 3, at byte {len(first + second)}, was rejected" in report.warnings()[0]
    assert b"".join(rejected_bytes(report.job)) == third[:-9]


def test_a_record_that_trips_its_crosswalk_is_kept_and_flagged(school, monkeypatch):
    monkeypatch.setattr("catalog.storage.derivation.describe", lambda crosswalked: 1 / 0)
    assert counts(load(school, [book("Rayuela", number="1")])) == (1, 0, 0, 0)
    assert [each.code for each in stored(school)[0].problems] == ["undescribed"]


def test_a_wrong_isbn_is_kept_as_typed_with_a_warning(school):
    report = load(school, [book("Rayuela", "020 ## $a84-376-0494-1", number="1")])

    assert any("84-376-0494-1" in warning for warning in report.warnings())
    assert stored(school)[0].description.isbns == ["84-376-0494-1"]


def test_a_hand_edit_is_overwritten_only_when_asked(school):
    load(school, [book("Rayela", number="1")])
    change(stored(school)[0], content=book("Rayuela", number="1"), edited_by_hand=True)
    resent = [book("Rayela", "500 ## $aNota", number="1")]

    report = load(school, resent)
    assert (counts(report), report.counts["edited-here"]) == ((0, 0, 1, 0), 1)
    assert titles_found("") == ["Rayuela"]
    assert counts(load(school, resent, overwrite_edits=True)) == (0, 1, 0, 0)
    assert titles_found("") == ["Rayela"]


def test_an_update_does_not_publish_what_staff_unpublished(school):
    load(school, [book("Rayuela", number="1")])
    change(stored(school)[0], published=False)

    assert load(school, [book("Rayuela", "500 ## $aNota", number="1")]).job.updated == 1
    assert titles_found("") == []


def test_a_dry_run_counts_the_same_and_writes_nothing(school, tmp_path):
    load(school, [book("Uno", number="1"), book("Dos", number="2")])
    path = tmp_path / "again.mrc"
    path.write_bytes(file_bytes([book(t, number=n) for n, t in enumerate(["Uno", "2", "Tres"], 1)]))
    changes = Change.objects.count()

    with open_source(path) as source:
        report = preview_import(OPERATOR, school, source, ImportOptions(file_name="again.mrc"))

    assert (Import.objects.count(), Change.objects.count()) == (1, changes)
    assert counts(report) == counts(load(school, path)) == (1, 1, 1, 0)


def test_an_interrupted_import_resumes_with_nothing_lost_or_doubled(school, tmp_path, monkeypatch):
    monkeypatch.setattr(planning, "BATCH", 3)
    path = tmp_path / "twins.iso"
    path.write_bytes(file_bytes([school_book("Antología")] * 4 + BIBES))

    def interrupt(stage, done):
        if stage == "store":
            raise KeyboardInterrupt

    with open_source(path) as source:
        job = start_import(OPERATOR, school, source, ImportOptions(file_name=path.name))
        with pytest.raises(KeyboardInterrupt):
            run_import(OPERATOR, job, source, interrupt)
        assert len(stored(school)) == 3
        run_import(OPERATOR, job, source)

    assert (job.state, job.created, job.unchanged) == ("done", len(BIBES) + 4, 0)
    assert len(stored(school)) == len(BIBES) + 4


def test_only_a_librarys_cataloguers_may_import(network):
    for outsider in (make_person(network.neighbour), make_person(network.school, Role.VIEWER)):
        with pytest.raises(NotAllowed):
            load(network.school, BIBES, outsider)
    assert load(network.school, BIBES, make_person(network.north)).job.created == len(BIBES)


def test_a_district_and_a_format_that_cannot_fit_are_refused(network):
    with pytest.raises(ProblemError, match="is not one"):
        load(network.north, BIBES)
    with pytest.raises(ProblemError, match="MARC records, which are not BIBES"):
        load(network.school, [book("Rayuela")], format="bibes")


def test_the_queries_of_a_resend_do_not_grow_with_the_records_that_changed(network):
    def edition(count, note):
        lines = (f"500 ## $a{note}", "952 ## $p{}$c" + note)
        return [book(f"Tomo {n}", *(x.format(n) for x in lines), number=n) for n in range(1, count)]

    def queries(library, count):
        load(library, edition(count, "Antes"))
        with CaptureQueriesContext(connection) as asked:
            assert load(library, edition(count, "Ahora")).job.updated == count - 1
        return len(asked)

    assert queries(network.school, 60) <= queries(network.neighbour, 4)
    last = stored(network.school)[-1]
    assert (last.version, last.description.notes[0].text) == (2, "Ahora")
    assert [each.location for each in last.copies()] == ["Ahora"]
    assert last.revisions.get().state["copies"][0]["location"] == "Antes"


def test_a_resend_parses_and_describes_each_record_once(school, tmp_path):
    load(school, [book("Rayuela", number="7"), book("Bestiario", number="8")])
    path = tmp_path / "otra.mrc"
    path.write_bytes(file_bytes([book("Rayuela 2", number="7"), book("Octaedro", number="9")]))

    with (
        open_source(path) as source,
        patch.object(derivation, "describe", wraps=derivation.describe) as describe,
    ):
        job = start_import(OPERATOR, school, source, ImportOptions(file_name=path.name))
        with patch.object(source, "entries", wraps=source.entries) as read:
            run_import(OPERATOR, job, source)

    assert (job.created, job.updated, read.call_count, describe.call_count) == (1, 1, 1, 2)
    assert titles_found("rayuela") == ["Rayuela 2"]


def test_a_resend_leaves_what_describing_the_records_again_would(network):
    def edition(note, *others):
        child = book("Capítulo", f"500 ## $a{note}", "773 0# $w1", number="2")
        return [book("Tomo", f"500 ## $a{note}", number="1"), child, *others]

    twin = ("020 ## $a9789500303491", "260 ## $bLosada$c1990")
    load(network.neighbour, [book("Cuentos de la selva", *twin)])
    other = book("Capítulo dos", "773 0# $w1", number="3")
    load(network.school, edition("Antes", other, book("Cuentos", number="4")))
    moved = book("Capítulo dos", number="3")
    resent = edition("Ahora", moved, book("Cuentos de la selva", *twin, number="4"))

    assert load(network.school, resent).job.updated == 4
    rows = stored(network.school)
    assert [[link.target for link in row.links.all()] for row in rows[1:3]] == [[rows[0]], []]
    assert rows[3].title_id == stored(network.neighbour)[0].title_id
    for row, columns in derived_columns([each.pk for each in rows], Formats()):
        assert {name: getattr(row, name) for name in columns} == columns


def test_a_record_retitled_here_is_known_by_how_it_arrived(school):
    load(school, [school_book("Antología", "1"), school_book("Anaconda", "2")])
    retitled = school_book("Anaconda y otros cuentos", publisher="Editorial Losada S.A.")
    change(stored(school)[1], content=retitled, edited_by_hand=True)

    report = load(school, [school_book("Anaconda", "2", author="Quiroga, H.")])

    assert report.job.entries.get().outcome == "held"
    assert [str(row) for row in stored(school)] == ["Antología", "Anaconda y otros cuentos"]


def test_a_file_of_unreadable_records_is_refused_and_nothing_is_stored(school):
    sound = file_bytes([book("Rayuela")])
    unreadable = sound[:24] + b"x" * (len(sound) - 25) + sound[-1:]
    with pytest.raises(ProblemError, match="cannot be read, so nothing was imported"):
        load(school, sound + unreadable * 20_000)
    assert (stored(school), ImportEntry.objects.count()) == ([], 0)
    assert load(school, sound + unreadable * 50).job.rejected == 50
