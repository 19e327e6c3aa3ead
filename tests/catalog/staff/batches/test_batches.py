import pytest
from django.urls import reverse

from catalog.actions.batches import apply
from catalog.actions.permissions import OPERATOR
from catalog.actions.records.change_status import Move, move_records
from catalog.jobs.queue import Cancelled
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Batch, Item
from catalog.models.people import Role
from tests.support.network import book, change, isis, load, make_person, stored, titles_found

COPY = "952 ## $p{}$cSala"


@pytest.fixture
def books(client, network):
    client.force_login(make_person(network.north))
    titles = ["Sol de mayo", "Sol y sombra", "Luna"]
    load(network.school, [book(t, COPY.format(n), number=n) for n, t in enumerate(titles, 1)])
    return stored(network.school)


def preview(client, kind, data, code="e1", **selection):
    address = reverse("staff:batch_new", args=[code], query={"change": kind, **selection})
    return client.post(address, data, follow=True)


def press(client, button, batch=None, code="e1"):
    batch = batch or Batch.objects.filter(undoes=None).latest("id")
    return client.post(reverse(f"staff:{button}_batch", args=[code, batch.pk]), follow=True)


def titles(library):
    return [row.description.title for row in stored(library)]


SUN_TO_SEA = {"in_marc21": "*", "find": "sol", "text": "Mar", "whole_words": "on"}


def test_a_batch_is_previewed_applied_and_undone(client, school, books):
    shown = preview(client, "find", SUN_TO_SEA)
    assert (shown.context["counts"]["planned"], shown.context["untouched"]) == (2, 1)
    assert "<ins>Mar</ins>" in shown.text
    assert titles(school)[0] == "Sol de mayo"
    press(client, "apply")
    assert sorted(titles_found("mar")) == ["Mar de mayo", "Mar y sombra"]
    assert "«sol»" in client.get(reverse("staff:batches", args=["e1"])).text
    press(client, "undo")
    assert [row.native() for row in stored(school)] == [row.native() for row in books]


def test_a_record_edited_after_the_preview_is_passed_over_and_listed(client, school, books):
    preview(client, "find", SUN_TO_SEA)
    change(books[0], published=False)
    done = press(client, "apply")
    assert titles(school) == ["Sol de mayo", "Mar y sombra", "Luna"]
    assert [each.record for each in done.context["passed_over"]] == [books[0]]


def test_the_undo_lists_and_leaves_a_record_edited_since(client, school, books):
    preview(client, "find", SUN_TO_SEA)
    press(client, "apply")
    change(books[1], content=book("Mar y arena", number=2))
    undone = press(client, "undo")
    assert titles(school) == ["Sol de mayo", "Mar y arena", "Luna"]
    assert [each.record for each in undone.context["passed_over"]] == [books[1]]


def test_two_batches_are_undone_one_after_the_other(client, school, books):
    for data in (SUN_TO_SEA, SUN_TO_SEA | {"find": "mar", "text": "Río"}):
        preview(client, "find", data)
        press(client, "apply")
    for batch in list(Batch.objects.order_by("-id")):
        press(client, "undo", batch)
    assert titles(school)[0] == "Sol de mayo"


def test_each_format_of_a_selection_gets_its_own_field(client, network, books):
    load(network.neighbour, [isis((18, "Platero"))], format="bibes")
    load(network.distant, [book("Ajeno")])
    preview(client, "add_field", {"in_marc21": "650", "in_bibes": "076", "text": "Verano"}, "norte")
    press(client, "apply", code="norte")
    assert sorted(titles_found("verano")) == ["Luna", "Platero", "Sol de mayo", "Sol y sombra"]


def test_no_record_loses_its_title_or_gains_a_delimiter(client, network, books):
    assert preview(client, "remove", {"in_marc21": "245"}).context["counts"]["refused"] == 3
    assert preview(client, "find", SUN_TO_SEA | {"text": "a\x1fb"}).context["form"].errors
    load(network.neighbour, [isis((18, "Platero"))], format="bibes")
    shown = preview(client, "replace", {"in_bibes": "018", "text": "a^rb"}, "e2")
    assert (shown.context["counts"]["planned"], shown.context["counts"]["refused"]) == (0, 1)


def test_copies_are_changed_withdrawn_and_reinstated(client, books):
    moved = {"name": "location", "text": "Depósito", "where": "location", "equals": "sala"}
    preview(client, "copies", moved, q="sol")
    press(client, "apply")
    preview(client, "withdraw", {"day": "2024-03-01", "reason": "Humedad"}, record=books[0].pk)
    press(client, "apply")
    copies = Item.objects.order_by("record").values_list("location", "status", "withdrawn_on")
    assert list(copies.all()) == [
        ("Depósito", "withdrawn", "2024-03-01"),
        ("Depósito", "available", ""),
        ("Sala", "available", ""),
    ]
    press(client, "undo")
    assert copies.first() == ("Depósito", "available", "")
    assert preview(client, "copies", {"name": "inventory", "text": "9"}).context["form"].errors


def test_deleted_records_come_back(client, school, books):
    preview(client, "delete", {}, q="sol")
    press(client, "apply")
    assert titles(school) == ["Luna"]
    press(client, "undo")
    assert stored(school) == books


def test_a_batch_from_the_list_of_records_can_be_undone(client, school, books):
    batch, _ = move_records(OPERATOR, school, [row.pk for row in books], Move.UNPUBLISH)
    press(client, "undo", batch)
    assert all(row.published for row in stored(school))


def test_a_large_batch_runs_in_the_background_and_goes_on_after_stopping(
    client, school, books, monkeypatch
):
    def stop(job, share):
        raise Cancelled

    for module in ("apply.AT_ONCE", "undo.AT_ONCE", "preview.READ_AT_ONCE"):
        monkeypatch.setattr(f"catalog.actions.batches.{module}", 2)
    waiting = preview(client, "find", {"in_marc21": "245", "find": "l", "text": "ll"})
    assert waiting.context["job"].is_unfinished
    run_waiting_jobs()
    with monkeypatch.context() as stopping:
        stopping.setattr(apply, "report_progress", stop)
        press(client, "apply")
        run_waiting_jobs()
    assert titles(school) == ["Soll de mayo", "Soll y sombra", "Luna"]
    press(client, "apply")
    assert titles(school) == ["Soll de mayo", "Soll y sombra", "lluna"]
    press(client, "undo")
    run_waiting_jobs()
    assert titles(school) == ["Sol de mayo", "Sol y sombra", "Luna"]


def test_only_the_organisations_cataloguers_reach_a_batch(client, network, books):
    preview(client, "delete", {})
    client.force_login(make_person(network.neighbour))
    assert press(client, "apply", code="e2").status_code == 404
    client.force_login(make_person(network.school, Role.VIEWER))
    assert press(client, "apply").status_code == 403
    assert stored(network.school) == books
