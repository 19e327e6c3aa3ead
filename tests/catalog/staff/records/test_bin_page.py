from catalog.actions.items.inventory import next_inventory_numbers
from catalog.models.people import Role
from tests.catalog.staff.records.screens import books, fresh, one_book, url
from tests.support.network import change, isis, load, make_person, stored, titles_found


def test_a_deleted_record_waits_in_the_bin_and_comes_back_with_its_copies(staff, school):
    row = one_book(school, "952 ## $p7")
    deleted = staff.post(url("move_record", row), {"do": "delete"}, follow=True)
    assert "Undo the deletion" in deleted.text
    assert titles_found("rayuela") == []
    [waiting] = staff.get(url("bin", "e1", q="rayu")).context["page"]
    assert (waiting, waiting.deleted_by) == (row, staff.person.username)
    staff.post(url("change_binned", "e1"), {"do": "bring_back", "record": row.pk})
    assert titles_found("7") == ["Rayuela"]


def test_records_that_only_list_copies_follow_their_owner(staff, school):
    parent = isis((1, "000001"), (5, "m"), (24, "^tRayuela"))
    load(school, [parent, isis((1, "000002"), (5, "X000001"), (77, "9"))], format="bibun")
    owner, child = stored(school)
    assert [each.record for each in staff.get(url("record", owner)).context["dependent_items"]] == [
        child
    ]
    staff.post(url("move_record", owner), {"do": "delete"})
    assert stored(school) == []
    staff.post(url("move_record", owner), {"do": "bring_back"})
    assert fresh(child).parent == owner and not fresh(child).deleted_at


def test_only_an_administrator_removes_for_good_and_only_after_confirming(staff, school):
    row = one_book(school, "952 ## $p7")
    change(row, deleted=True)
    form = {"do": "discard", "record": row.pk}
    assert staff.post(url("change_binned", "e1"), form | {"confirmed": 1}).status_code == 403
    staff.force_login(make_person(school, Role.ADMINISTRATOR))
    assert "Rayuela" in staff.post(url("change_binned", "e1"), form).text
    assert not fresh(row).discarded
    staff.post(url("change_binned", "e1"), form | {"confirmed": 1})
    assert staff.get(url("record", row)).status_code == 404
    assert next_inventory_numbers(school, 1) == ["1"]


def test_another_librarys_bin_is_out_of_reach(staff, network):
    [row] = books(network.neighbour, "Rayuela")
    change(row, deleted=True)
    staff.post(url("change_binned", "e1"), {"do": "bring_back", "record": row.pk})
    assert fresh(row).deleted_at
