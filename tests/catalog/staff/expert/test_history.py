from catalog.actions import searches
from catalog.models import PastSearch
from tests.support.network import make_person


def search(client, typed, code="e1", **more):
    return client.get(f"/staff/o/{code}/records/", {"mode": "isis", "q": typed, **more})


def history():
    return list(PastSearch.objects.order_by("id").values_list("number", "typed", "records"))


def test_searches_are_numbered_and_combine_by_number(client, librarian):
    search(client, "agua")
    search(client, "cordoba$")
    assert "Mares" in search(client, "#1 ^ #2").text
    assert history() == [(1, "agua", 2), (2, "cordoba$", 2), (3, "#1 ^ #2", 1)]


def test_another_page_or_order_or_a_faulty_search_adds_nothing(client, librarian):
    for more in ({}, {"page": 2}, {"sort": "title"}):
        search(client, "agua", **more)
    assert "agua * ▸#7" in search(client, "agua * #7").text
    assert history() == [(1, "agua", 2)]


def test_each_person_has_their_own_history(client, librarian, school):
    search(client, "agua")
    client.force_login(make_person(school))
    assert "no está en el historial" in search(client, "#1").text
    client.post("/staff/o/e1/searches/clear")
    assert history() == [(1, "agua", 2)]


def test_clearing_starts_the_numbers_again(client, librarian):
    search(client, "agua")
    client.post("/staff/o/e1/searches/clear")
    search(client, "mares")
    assert history() == [(1, "mares", 1)]


def test_a_search_outlives_those_that_it_names(client, librarian, monkeypatch):
    monkeypatch.setattr(searches, "LONGEST_HISTORY", 2)
    for typed in ("agua", "#1 * rios", "sierras", "#2 + #3"):
        search(client, typed)
    assert history() == [(3, "sierras", 1), (4, "#2 + #3", 2)]
