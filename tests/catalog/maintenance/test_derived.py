"""What is derived from records is brought up to a new version while the catalogue is in use."""

import pytest
from django.urls import reverse

from catalog.actions.permissions import OPERATOR
from catalog.actions.titles.decide import merge_titles, split_off
from catalog.maintenance import derived
from catalog.maintenance.derived import stamp_new_catalogue, update_records, upgrade_progress
from catalog.maintenance.verifying import find_faults
from catalog.matching.editions import grouping
from catalog.models import CatalogRecord
from catalog.models.people import Role
from catalog.records import description
from catalog.search.facets import table
from catalog.search.index import schema, store
from catalog.search.index.indexer import bring_up_to_date
from tests.support.network import book, load, make_person, stored, titles_found

NOVELS = [
    book(f"Novela {n}", "100 1# $aGallardo, Sara", f"260 ## $bLosada,$c196{n}", number=f"n{n}")
    for n in range(6)
]


class Stopped(Exception):
    pass


def stop(progress):
    raise Stopped


def addresses():
    return dict(CatalogRecord.objects.values_list("id", "title"))


@pytest.fixture(autouse=True)
def _two_schools(network, monkeypatch):
    stamp_new_catalogue()
    load(network.school, NOVELS)
    load(network.neighbour, NOVELS)
    monkeypatch.setattr(derived, "_BATCH", 4)


def test_a_stopped_upgrade_goes_on_from_where_it_was_and_shows_how_far_it_is(
    network, client, monkeypatch
):
    assert "upgrade" not in client.get("/healthz").json()
    CatalogRecord.objects.update(shelf_key="as an earlier version worked it out")
    monkeypatch.setattr(description, "VERSION", description.VERSION + 1)
    with pytest.raises(Stopped):
        update_records(stop)
    assert CatalogRecord.objects.filter(shelf_key__contains="earlier").count() == 8
    assert len(titles_found("novela")) == 6

    health = client.get("/healthz").json()
    assert (health["status"], health["upgrade"]["stage"]) == ("ok", "descriptions")
    assert 0 < health["upgrade"]["done"] < 1
    for role, is_shown in ((Role.ADMINISTRATOR, True), (Role.CATALOGUER, False)):
        client.force_login(make_person(network.root, role))
        page = client.get(reverse("staff:imports", args=["e1"])).text
        assert ('id="upgrade"' in page) == is_shown

    steps = []
    update_records(steps.append)
    assert [each.stage for each in steps].count("descriptions") == 2
    assert (upgrade_progress(), find_faults()) == (None, [])


def test_grouping_again_keeps_addresses_and_peoples_decisions(network, monkeypatch):
    ours, theirs = stored(network.school), stored(network.neighbour)
    split_off(OPERATOR, network.root, theirs[0].pk)
    merge_titles(OPERATOR, network.root, ours[1].pk, ours[2].pk)
    before = addresses()
    assert len(set(before.values())) == 6

    monkeypatch.setattr(grouping, "VERSION", grouping.VERSION + 1)
    assert upgrade_progress().stage == "grouping"
    update_records()
    assert (addresses(), upgrade_progress()) == (before, None)


def test_an_index_that_lacks_a_new_facet_answers_and_takes_changes_until_it_is_replaced(
    network, client, monkeypatch
):
    with monkeypatch.context() as earlier:
        earlier.setattr(schema, "VERSION", schema.VERSION - 1)
        earlier.setattr(schema, "HEADING_FACETS", ("author", "subject", "series"))
        lacking = [name for name in table.facets_of("heading", "code") if name != "publisher"]
        earlier.setattr(schema, "facets_of", lambda *kinds: lacking)
        earlier.setattr(store, "schema_of", schema.schema_of.__wrapped__)
        store.forget_state()
        bring_up_to_date()

    def answer():
        return client.get("/api/search", {"q": "novela", "library": "e3"}).json()

    load(network.distant, NOVELS[:2])
    assert upgrade_progress().stage == "index"
    assert (answer()["total"], answer()["facets"]["publisher"]) == (2, [])
    assert client.get("/search?q=novela").status_code == 200
    assert client.get("/search?publisher=Losada").status_code == 200
    assert client.get("/browse/publisher").status_code in (200, 404)

    bring_up_to_date()
    assert upgrade_progress() is None
    assert [each["count"] for each in answer()["facets"]["publisher"]] == [2]
