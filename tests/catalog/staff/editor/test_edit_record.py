from dataclasses import replace
from itertools import islice

import pytest

from catalog.importing.opening import open_source
from catalog.models import Revision
from catalog.records.copy import Copy
from catalog.storage.state import RecordState
from catalog.storage.writer import writing
from tests.catalog.staff.editor.tools import values_of
from tests.shared_data import shared_file
from tests.support.network import book, isis, load, stored

REAL_BASES = {
    "koha/BIB_500REG_1.mrc": "marc21",
    "cepal-abcd/biblo.mst": "cepal",
    "bibun-books/bibun.txt": "bibun",
    "bibun-serials/BIB_TODOS2.mrc": "bibun",
    "catalis/biblio.mst": "catalis",
    "marc-abcd/marc.mst": "abcd",
    "lilacs/dblil.mst": "isis",
}


def change_elsewhere(row, **changes):
    with writing(None) as writer:
        writer.save(row, replace(RecordState.of(row), **changes))


@pytest.mark.parametrize(("path", "code"), REAL_BASES.items())
@pytest.mark.slow
def test_real_records_survive_an_untouched_save_and_an_added_field(edit, school, path, code):
    with open_source(shared_file(path)) as source:
        sample = [each.record for each in islice(source.entries(), 0, 100, 25)]
    load(school, sample, format=code)
    rows = stored(school)
    assert {row.format for row in rows} == {code}
    for row in rows:
        editor = edit(row)
        editor.save()
        editor.save(text=editor.data["review"]["text"].replace("\n", "\r\n"))
    assert not Revision.objects.exists()

    row, stamps = rows[0], {"003", "005", "008", "040", "103", "933", "905", "3005"}
    before, copies = row.content, row.copies()
    is_marc = edit(row).data["layout"]["syntax"] == "marc"
    saved = edit(row).add(("599", "  $aNueva" if is_marc else "Nueva")).save()
    unstamped = [each for each in saved.content.fields if each.tag not in {*stamps, "599"}]
    assert unstamped == [each for each in before.fields if each.tag not in stamps]
    assert "Nueva" in saved.content.value("599") and saved.copies() == copies


def test_odd_fields_and_their_order_survive_a_change_to_another(edit, school):
    fields = [(450, " propio^Zraro "), (18, "Rayuela"), (68, "dos  espacios"), (15, "Cortázar")]
    load(school, [isis(*fields)], format="bibes")
    row = edit(stored(school)[0]).change("018", "Rayuela : novela").save(worksheet="SERIE")
    assert row.content.fields == isis(fields[0], (18, "Rayuela : novela"), *fields[2:]).fields
    assert (row.version, row.worksheet) == (2, "SERIE")


def test_copy_fields_add_copies_or_withdraw_one(edit, new):
    row = new().add(("018", "Rayuela"), ("002", "00001")).save()
    change_elsewhere(row, copies=[Copy(inventory="00001", location="Sala")])
    assert edit(row).data["heldCopies"] == "00001"
    edit(row).add(("002", "00002D"), ("092", "00001-19960909-extravío")).save()
    assert [(each.inventory, each.status, each.location) for each in row.copies()] == [
        ("00001", "withdrawn", "Sala"),
        ("00002", "available", ""),
    ]
    assert "00002" in edit(row).add(("002", "00002")).refusal()


def test_copies_that_a_cepal_record_implies_follow_its_fields(edit, new):
    row = new("cepal").add(("018", "Informe"), ("002", "17")).save()
    row = edit(row).change("002", "18").save()
    assert ([each.inventory for each in row.copies()], row.control_number) == (["18"], "18")


def test_the_second_to_save_sees_the_conflict_and_keeps_their_typing(edit, new):
    row = new().add(("018", "Rayuela"), ("043", "1963"), ("020", "635 p")).save()
    first, second = edit(row), edit(row)
    first.change("043", "1964").change("020", "600 p").save()
    response = second.change("043", "1965").add(("080", "NOVELA")).post()
    assert response.status_code == 409
    assert values_of(row, "043") == ["1964"]
    answer = response.json()
    assert "1964" in answer["notice"] and "1965" in answer["notice"]
    second.fields = answer["review"]["record"]["fields"]
    second.save(version=answer["version"])
    saved = [values_of(row, tag) for tag in ("043", "020", "080")]
    assert saved == [["1965"], ["600 p"], ["NOVELA"]]


def test_a_conflict_does_not_list_the_time_of_the_other_save(edit, school):
    load(school, [book("Rayuela", "005 19990101000000.0")])
    first, second = edit(stored(school)[0]), edit(stored(school)[0])
    first.add(("500", "  $aSuya")).save()
    notice = second.add(("520", "  $aMía")).post().json()["notice"]
    assert ("Suya" in notice, ">005" in notice) == (True, False)


def test_a_conflict_lists_a_field_of_which_only_a_part_is_automatic(edit, school):
    load(school, [isis((3, "^a19990101"), (36, "^tAula"))], format="bibun")
    first, second = edit(stored(school)[0]), edit(stored(school)[0])
    first.change("003", "^a19880202").save()
    assert "19880202" in second.change("036", "^tPizarra").post().json()["notice"]


def test_a_copy_added_meanwhile_is_no_conflict_and_is_kept(edit, new):
    row = new().add(("018", "Rayuela")).save()
    editor = edit(row)
    change_elsewhere(row, copies=[Copy(inventory="7")])
    assert editor.change("018", "Ficciones").save().copies() == [Copy(inventory="7")]


def test_an_untouched_page_does_not_undo_a_later_save(edit, new):
    row = new().add(("018", "Rayuela")).save()
    stale = edit(row)
    edit(row).change("018", "Ficciones").save()
    assert str(stale.save()) == "Ficciones"


def test_a_record_sent_to_the_bin_meanwhile_is_not_changed(edit, new):
    row = new().add(("018", "Rayuela")).save()
    editor = edit(row)
    change_elsewhere(row, deleted=True)
    assert "papelera" in editor.change("018", "Ficciones").refusal()


def test_a_changed_marc_record_is_dated_and_keeps_its_number(edit, school):
    load(school, [book("Rayuela", "005 19990101000000.0", number="9")])
    row = edit(stored(school)[0]).change("245", "00$aFicciones").save()
    assert row.content.value("005") > "2000" and row.control_number == "9"


def test_a_mapped_base_takes_new_records(new, school):
    load(school, shared_file("lilacs/dblil.mst"), format="isis")
    editor = new("")
    local = school.local_formats.get()
    assert editor.data["format"] == f"isis:{local.pk}"
    [title, *_] = local.as_format().mapping.picks("title")
    row = editor.add((title.tag, "Salud escolar")).save()
    assert (str(row), row.local_format) == ("Salud escolar", local)
