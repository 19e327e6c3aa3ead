import pytest
from django.urls import reverse

from catalog.actions.permissions import OPERATOR, NotAllowed
from catalog.actions.titles import regroup
from catalog.actions.titles.decide import merge_titles, split_off
from catalog.actions.titles.undo import undo_decision
from catalog.models import CatalogRecord, Decision, Title
from catalog.models.people import Role
from tests.support.browser import assert_accessible
from tests.support.network import book, change, load, make_person, stored, titles_found
from tests.support.staff import sign_in

QUEUE = "/staff/o/e1/duplicates/"


def fierro(publisher, *lines):
    imprint = f"260 ## $aBuenos Aires :$b{publisher},$c1980"
    return book("Martín Fierro", "100 1# $aHernández, José", imprint, *lines, number="1")


def first(library):
    return stored(library)[0]


def together(*libraries):
    return len({first(each).title_id for each in libraries}) == 1


def merge(one, other):
    return merge_titles(OPERATOR, one, first(one).pk, first(other).pk)


def decide(client, network, verdict):
    pair = {"one": first(network.school).pk, "other": first(network.neighbour).pk}
    return client.post(QUEUE + "decide", {**pair, "verdict": verdict}, follow=True)


@pytest.fixture
def doubt(network, client):
    for library in (network.school, network.neighbour):
        load(library, [book("Antología", f"541 ## $aDonante de {library.code}", number="1")])
    client.force_login(person := make_person(network.school))
    return person


@pytest.mark.parametrize("verdict", ["same", "different"])
def test_a_decision_settles_the_doubt_and_undoing_it_brings_it_back(
    client, network, doubt, verdict
):
    columns = CatalogRecord.objects.order_by("id").values_list("title", "version", "fields")
    before = list(columns.all())
    assert "Donante" not in client.get(QUEUE).text

    assert decide(client, network, verdict).context["waiting"] == 0
    assert len(titles_found("antologia")) == (1 if verdict == "same" else 2)
    if verdict == "same":
        assert client.get(reverse("title", args=[before[1][0]])).url.endswith(str(before[0][0]))
    assert str(doubt) in client.get(QUEUE + "decisions/").text

    client.post(QUEUE + "decisions/undo", {"decision": Decision.objects.get().pk})
    assert client.get(QUEUE).context["waiting"] == 1
    assert list(columns.all()) == before
    assert len(titles_found("antologia")) == 2
    assert Decision.objects.get().reversed_by == doubt


def test_an_unpublished_record_of_another_library_is_never_offered(client, network, doubt):
    change(first(network.neighbour), published=False)

    assert client.get(QUEUE).context["waiting"] == 0
    decide(client, network, "same")
    assert not Decision.objects.exists()


def test_only_a_cataloguer_of_one_side_decides(client, network, doubt):
    ids = first(network.school).pk, first(network.neighbour).pk
    with pytest.raises(NotAllowed):
        merge_titles(make_person(network.distant), network.distant, *ids)
    client.force_login(make_person(network.school, Role.VIEWER))
    assert decide(client, network, "same").status_code == 403


def test_a_merge_outlives_edits_and_takes_in_new_arrivals(network):
    load(network.school, [fierro("Losada")])
    load(network.neighbour, [fierro("Kapelusz")])
    decision = merge(network.school, network.neighbour)

    load(network.distant, [fierro("Kapelusz")])
    for library in (network.neighbour, network.distant):
        load(library, [fierro("Kapelusz", "300 ## $a200 p.")])
    assert together(network.school, network.neighbour, network.distant)

    undo_decision(OPERATOR, network.school, decision.pk)
    assert together(network.neighbour, network.distant)
    assert not together(network.school, network.neighbour)


def test_undoing_a_merge_leaves_a_later_one_standing(network):
    libraries = network.school, network.neighbour, network.distant
    for library, publisher in zip(libraries, ("Losada", "Kapelusz", "Estrada"), strict=True):
        load(library, [fierro(publisher)])
    earlier = merge(network.school, network.neighbour)
    merge(network.neighbour, network.distant)

    undo_decision(OPERATOR, network.school, earlier.pk)

    assert together(network.neighbour, network.distant)
    assert not together(network.school, network.neighbour)


def test_a_split_outlives_a_re_import_and_the_loss_of_a_member(client, network):
    for library in (network.school, network.neighbour, network.distant):
        load(library, [fierro("Losada")])
    client.force_login(make_person(network.school))
    mine = first(network.school).pk

    client.post(reverse("staff:change_title", args=[mine]), {"take_out": mine})
    change(first(network.neighbour), deleted=True)
    load(network.school, [fierro("Losada", "300 ## $a200 p.")])
    assert not together(network.school, network.distant)

    client.post(QUEUE + "decisions/undo", {"decision": Decision.objects.get(part_of=None).pk})
    assert together(network.school, network.distant)


def test_undoing_a_split_reinstates_the_merge_that_it_overruled(network):
    load(network.school, [fierro("Losada")])
    load(network.neighbour, [fierro("Kapelusz")])
    merged = merge(network.school, network.neighbour)
    split = split_off(OPERATOR, network.school, first(network.school).pk)
    assert list(Decision.objects.filter(reversed_at=None)) == [split]

    undo_decision(OPERATOR, network.school, split.pk)

    assert list(Decision.objects.filter(reversed_at=None)) == [merged]
    assert together(network.school, network.neighbour)


def test_regrouping_applies_the_rules_and_keeps_decisions_and_addresses(network, monkeypatch):
    monkeypatch.setattr(regroup, "_RECORDS_A_BATCH", 1)
    for library in (network.school, network.neighbour, network.distant):
        load(library, [fierro("Losada")])
    split_off(OPERATOR, network.school, first(network.school).pk)
    titles = CatalogRecord.objects.order_by("id").values_list("title", "profile")
    before = list(titles.all())
    stray = Title.objects.create()
    network.distant.records.update(title=stray, profile=["outdated"])

    assert regroup.regroup_catalogue(OPERATOR, lambda done: None) == (3, 1)
    assert list(titles.all()) == before


def test_pairs_are_decided_by_key_and_titles_joined_by_search(page, network, doubt):
    sign_in(page, doubt)
    page.goto(QUEUE)
    assert_accessible(page)
    for key, is_one in (("1", True), ("z", False)):
        with page.expect_navigation():
            page.keyboard.press(key)
        assert together(network.school, network.neighbour) == is_one

    page.goto(reverse("staff:record_title", args=[first(network.school).pk]))
    assert_accessible(page)
    page.click("[href*='with=']")
    with page.expect_navigation():
        page.click("[value=same]")
    assert together(network.school, network.neighbour)
