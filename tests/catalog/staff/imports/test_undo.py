import io
import json

import pytest
from django.core.management import call_command

from catalog.actions.imports.undo_import import undo_import
from catalog.actions.permissions import OPERATOR
from catalog.models import Import
from catalog.records.problems import ProblemError
from catalog.records.record import Field
from tests.catalog.staff.imports.editing import edit, titles
from tests.catalog.staff.imports.wizard import text
from tests.support.network import book, isis, load, stored, titles_found
from tests.support.processes import eventually
from tests.support.turns import in_a_thread, waiting_for_locks

FIRST = [book("Rayuela", "952 ## $p1", number=1), book("Ficciones", number=2)]
SECOND = [book("Rayuela", "500 ## $aTapa dura", "952 ## $p2", number=1), book("Zama", number=3)]
NOTE = Field.marc("500", "  ", [("a", "A mano")])


def test_created_records_go_and_updated_ones_return(wizard, school):
    wizard.bring(FIRST)
    before = [row.native() for row in stored(school)]
    job = wizard.bring(SECOND)
    assert "will be removed: 1" in text(wizard.get("undo_import", job))
    assert "Records removed: 1. Returned to their earlier state: 1" in text(
        wizard.post("undo_import", job)
    )
    assert [row.native() for row in stored(school)] == before
    assert titles_found("zama") == []
    assert not school.records.in_bin().exists()


def test_records_changed_since_are_listed_and_left_alone(wizard, school):
    job = wizard.bring(FIRST)
    edit(stored(school)[0], NOTE)
    assert "Rayuela" in text(wizard.post("undo_import", job))
    assert titles(stored(school)) == ["Rayuela"]


def test_a_later_import_protects_a_record_only_until_it_is_undone_too(wizard, school):
    first, second = wizard.bring(FIRST), wizard.bring(SECOND)
    wizard.post("undo_import", second)
    wizard.post("undo_import", first)
    assert stored(school) == []
    first, second = wizard.bring(FIRST), wizard.bring(SECOND)
    wizard.post("undo_import", first)
    assert titles(stored(school)) == ["Rayuela", "Zama"]


def test_another_library_keeps_the_title_that_they_shared(wizard, network):
    shared = [book("Rayuela", "020 ## $a9788437604572", "100 1# $aCortázar, Julio")]
    job = wizard.bring(shared)
    load(network.neighbour, shared)
    wizard.post("undo_import", job)
    assert titles_found("rayuela") == ["Rayuela"]


def test_a_file_imported_again_after_an_undo_gets_its_first_numbers(wizard, school):
    records = [isis((18, "Rayuela")), isis((18, "Zama"))]
    wizard.post("undo_import", load(school, records, format="bibes").job)
    assert load(school, records, format="bibes").job.created == 2
    assert [row.control_number for row in stored(school)] == ["1", "2"]


def test_the_command_undoes_once_and_names_what_it_left(school):
    job = load(school, FIRST).job
    edit(stored(school)[1], NOTE)
    call_command("undo_import", job.pk, "--json", stdout=(printed := io.StringIO()))
    result = json.loads(printed.getvalue())
    assert (result["removed"], result["left_alone_records"][0]["title"]) == (1, "Ficciones")
    assert Import.objects.get().state == Import.State.UNDONE
    with pytest.raises(ProblemError, match="already been undone"):
        call_command("undo_import", job.pk)


def test_books_that_a_corrected_file_also_brought_stay_until_that_one_is_undone_too(wizard, school):
    first = wizard.bring([*FIRST, book("Errata", number=9)])
    corrected = wizard.bring([*FIRST, book("Zama", number=3)])
    wizard.post("undo_import", first)
    assert titles(stored(school)) == ["Rayuela", "Ficciones", "Zama"]
    wizard.post("undo_import", corrected)
    assert stored(school) == []


def test_a_file_imported_again_while_its_first_import_is_being_undone_ends_whole(
    transactional_db, school
):
    records = [book(f"Libro {n}", number=f"n{n}") for n in range(600)]
    first, again = load(school, records).job, []

    def import_again(done):
        if not again:
            again.append(in_a_thread(lambda: load(school, records)))
            eventually(lambda: waiting_for_locks() or again[0].done())

    undo_import(OPERATOR, first, lambda done: done and import_again(done))
    assert again[0].result().job.created == len(stored(school)) == 600
