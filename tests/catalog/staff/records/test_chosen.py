from catalog.actions.records import change_status
from catalog.jobs.runner import run_waiting_jobs
from catalog.models.people import Role
from catalog.staff.selection import selection_from
from tests.catalog.staff.records.screens import books, fresh, listed, url
from tests.support.network import make_person, stored, titles_found


def choose(client, do, **form):
    return client.post(url("chosen_records", "e1"), {"do": do, **form}).url


def test_many_ticked_records_reach_the_next_screen_in_a_short_address(staff, school, rf):
    ids = [row.pk for row in books(school, *(f"Tomo {number}" for number in range(26)))][1:]
    address = choose(staff, "export", record=" ".join(map(str, ids)), q="ignored")
    assert address.startswith(url("export", "e1")) and len(address) < 120
    assert selection_from(rf.get(address), school).record_ids() == ids
    assert staff.get(address).status_code == 200


def test_with_nothing_ticked_nothing_is_chosen(staff, school):
    books(school, "Rayuela")
    response = staff.get(choose(staff, "delete", scope="ticked", back="q=rayuela"))
    assert "Tick some records first" in response.text
    assert response.context["typed"] == "rayuela"


def test_all_that_an_isis_search_finds_can_be_unpublished(staff, school):
    books(school, "Rayuela", "Ficciones")
    staff.get(url("records", "e1", mode="isis", q="RAY$"))
    address = choose(staff, "unpublish", scope="all", mode="isis", q="#1")
    assert "1 record was changed" in staff.post(address, {"count": 1}, follow=True).text
    assert titles_found("") == ["Ficciones"]


def test_it_asks_again_if_the_search_now_finds_more(staff, school):
    books(school, "Rayuela")
    address = choose(staff, "delete", scope="all")
    assert staff.get(address).context["count"] == 1
    books(school, "Ficciones")
    assert "confirm again" in staff.post(address, {"count": 1}).text
    assert len(stored(school)) == 2


def test_a_deletion_can_be_undone_from_the_list(staff, school):
    first, second, _ = books(school, "Rayuela", "Ficciones", "Zama")
    address = choose(staff, "delete", record=[first.pk, second.pk])
    done = staff.post(address, {"count": 2}, follow=True)
    assert listed(done) == ["Zama"]
    assert "2 records went to the bin" in done.text
    undone = staff.post(url("change_binned", "e1"), {"batch": done.context["undo"]}, follow=True)
    assert listed(undone) == ["Zama", "Ficciones", "Rayuela"]


def test_many_records_are_changed_in_the_background(staff, school, monkeypatch):
    monkeypatch.setattr(change_status, "AT_ONCE", 2)
    books(school, "Rayuela", "Ficciones", "Zama")
    assert "/jobs/" in staff.post(choose(staff, "delete", scope="all"), {"count": 3}).url
    assert len(stored(school)) == 3
    run_waiting_jobs()
    assert stored(school) == []


def test_a_viewer_changes_nothing(client, school):
    [row] = books(school, "Rayuela")
    client.force_login(make_person(school, Role.VIEWER))
    assert client.post(choose(client, "delete", scope="all"), {"count": 1}).status_code == 403
    assert client.post(url("move_record", row), {"do": "delete"}).status_code == 403
    assert fresh(row).version == 1
