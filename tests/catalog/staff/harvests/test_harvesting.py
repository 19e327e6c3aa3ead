import pytest
from django.urls import reverse

from catalog.actions.harvests import running
from catalog.importing.missing import missing_records
from catalog.models import CatalogRecord, Job
from catalog.records.problems import ProblemError
from tests.support.network import book, load, marc, stored, titles_found
from tests.support.oai_peer import envelope, error


def titles(library):
    return [row.description.title for row in stored(library)]


def test_the_first_harvest_brings_everything_with_its_copies(harvest, feed, school):
    assert harvest().imported.created == 3
    assert titles_found("zama") == ["Zama"]
    assert [len(row.copies()) for row in stored(school)] == [1, 1, 1]
    remembered = dict(feed.records.values_list("identifier", "record"))
    assert remembered == {f"koha:{at}": row.pk for at, row in enumerate(stored(school), 1)}


@pytest.mark.parametrize(
    ("granularity", "since"),
    [("YYYY-MM-DD", "2026-02-26"), ("YYYY-MM-DDThh:mm:ssZ", "2026-02-26T12:00:00Z")],
)
def test_the_next_asks_for_changes_by_the_servers_clock(harvest, koha, school, granularity, since):
    koha.granularity = granularity
    harvest()
    koha.put("koha:1", book("Rayuela, corregida", "952 ## $p100", number=1))
    koha.put("koha:2", None)
    koha.put("koha:4", book("Boquitas pintadas", number=4))
    koha.put("koha:nunca-visto", None)
    koha.lists_asked.clear()
    second = harvest()
    assert koha.lists_asked[0]["from"] == since
    assert (second.imported.created, second.imported.updated, second.withdrawn) == (1, 1, 1)
    assert titles(school) == ["Rayuela, corregida", "Zama", "Boquitas pintadas"]
    assert stored(school)[0].revisions.get().job == second.imported


def test_a_harvest_with_nothing_new_still_moves_the_date(harvest, feed, school):
    harvest()
    assert (harvest().state, feed.complete_until.day, school.imports.count()) == ("done", 2, 1)
    assert harvest(everything="").imported.unchanged == 3


def test_a_failed_harvest_withdraws_nothing_and_keeps_its_date(harvest, feed, koha, school, client):
    harvest()
    for number in (1, 2, 3):
        koha.put(f"koha:{number}", None)
    koha.faults = {len(koha.lists_asked) + 2: "<html>Error"}
    assert (harvest().state, feed.complete_until.day, len(stored(school))) == ("failed", 1, 3)
    assert (
        "cannot be read as OAI-PMH" in client.get(reverse("staff:feed", args=["e1", feed.pk])).text
    )
    assert "last harvest failed" in client.get(reverse("staff:harvests", args=["e1"])).text
    assert (harvest().withdrawn, stored(school)) == (3, [])


def test_nor_does_one_that_fails_while_importing(harvest, feed, koha, school, monkeypatch):
    def fail(*arguments):
        raise ProblemError.of("x", "x")

    harvest()
    koha.put("koha:1", None)
    monkeypatch.setattr(running, "run_import", fail)
    assert (harvest().state, feed.complete_until.day, len(stored(school))) == ("failed", 1, 3)


def test_a_harvest_can_be_cancelled_while_it_waits(harvest, feed, koha, school, monkeypatch):
    koha.faults = {2: (503, {"Retry-After": "300"}, "")}
    monkeypatch.setattr(running, "sleep", lambda seconds: Job.objects.update(state="cancelled"))
    assert (harvest().state, feed.complete_until, stored(school)) == ("cancelled", None, [])


def test_an_expired_token_doubles_nothing(harvest, koha, school):
    koha.faults = {2: error("badResumptionToken")}
    assert (harvest().imported.read, len(stored(school))) == (3, 3)


def test_a_hand_edit_is_neither_overwritten_nor_withdrawn(harvest, koha, school):
    harvest()
    CatalogRecord.objects.update(edited_by_hand=True)
    koha.put("koha:1", book("Rayuela, corregida", number=1))
    koha.put("koha:2", None)
    assert (harvest().spared, titles(school)) == (2, ["Rayuela", "Ficciones", "Zama"])


@pytest.mark.parametrize("title", ["Ficciones", "Ficciones, corregida"])
def test_a_record_that_comes_back_leaves_the_bin(harvest, koha, school, title):
    harvest()
    ids = [row.pk for row in stored(school)]
    koha.put("koha:2", None)
    harvest()
    koha.put("koha:2", book(title, "952 ## $p200", number=2))
    assert harvest().spared == 0
    assert ([row.pk for row in stored(school)], titles(school)[1]) == (ids, title)


@pytest.mark.parametrize("number", [None, "1"])
def test_the_identifier_tells_records_with_no_001_or_the_same_one_apart(
    harvest, koha, school, number
):
    harvest()
    koha.put("koha:8", book("Antología", number=number))
    harvest()
    koha.put("koha:9", book("Antología", number=number))
    harvest()
    koha.put("koha:8", book("Otro nombre", number=number))
    harvest()
    assert titles(school) == ["Rayuela", "Ficciones", "Zama", "Otro nombre", "Antología"]


def test_a_record_rewritten_as_another_book_replaces_the_old_one(harvest, koha, school):
    harvest()
    koha.put("koha:1", book("Facundo", "952 ## $p999", number=1))
    harvest()
    assert sorted(titles(school)) == ["Facundo", "Ficciones", "Zama"]


def test_a_renamed_item_keeps_its_record(harvest, koha, school):
    harvest()
    before = stored(school)
    koha.put("koha:1", None)
    koha.put("nuevo:1", book("Rayuela", "952 ## $p100", number=1))
    assert (harvest().withdrawn, stored(school)) == (0, before)


def test_records_that_a_file_brought_earlier_are_not_doubled(harvest, koha, school):
    load(school, [book("Rayuela", "952 ## $p100", number=1), book("Sin número", "952 ## $p7")])
    koha.put("koha:7", book("Sin número", "952 ## $p7"))
    harvest()
    assert titles(school) == ["Rayuela", "Sin número", "Ficciones", "Zama"]


def test_an_unreadable_record_is_rejected_and_its_stored_version_stays(harvest, koha, school):
    harvest()
    koha.put("koha:1", "<dc><title>Rayuela</title></dc>")
    koha.put("koha:4", book("Facundo", number=4))
    assert harvest().imported.rejected == 1
    assert titles(school) == ["Rayuela", "Ficciones", "Zama", "Facundo"]


def test_a_feed_without_items_leaves_the_copies_that_a_file_brought(harvest, koha, school):
    load(school, [book("Rayuela", "952 ## $p100", "952 ## $p101", number=1)])
    for number, title in enumerate(["Rayuela", "Ficciones", "Zama"], 1):
        koha.put(f"koha:{number}", book(title, number=number))
    assert "include_items" in harvest().imported.problems[0]["message"]
    assert len(stored(school)[0].copies()) == 2


def test_what_a_full_harvest_lacks_is_offered_for_withdrawal(harvest, koha, client):
    harvest()
    del koha._items["koha:2"]
    imported = harvest(everything="").imported
    assert [str(each) for each in missing_records(imported)] == ["Ficciones"]
    assert (
        "See what is missing" in client.get(reverse("staff:import", args=["e1", imported.pk])).text
    )


def test_an_item_that_is_served_a_day_after_its_datestamp_is_harvested(harvest, koha, school):
    harvest()
    harvest()
    koha._items["koha:9"] = ("2026-03-01T09:00:00Z", book("Tardío", number=9))
    harvest()
    assert "Tardío" in titles(school)


def test_a_thesis_from_dspace_has_its_author_and_its_address(harvest, koha, school):
    handle = "http://hdl.example.org/10915/7"
    lines = ("024 8# $a" + handle, "042 ## $adc", "245 00 $aSuelos", "720 ## $aSosa, Ana$eauthor")
    koha.put("dspace:7", marc(*lines, leader="00925njm 22002777a 4500 "))
    types = '<dc xmlns="http://purl.org/dc/elements/1.1/"><type>info:eu-repo/semantics/masterThesis</type></dc>'
    header = "<header><identifier>dspace:7</identifier></header>"
    koha.faults[3] = envelope(
        f"<ListRecords><record>{header}<metadata>{types}</metadata></record></ListRecords>"
    )
    harvest()
    found = stored(school)[-1].description
    assert (found.material, found.main_author.name, found.resources[0].address) == (
        "thesis",
        "Sosa, Ana",
        handle,
    )


def test_a_unimarc_repository_is_harvested_as_unimarc(harvest, koha, school):
    koha.formats = {"unimarc": "info:lc/xmlns/marcxchange-v2"}
    koha.put("koha:9", marc("001 9", "200 1# $aMareas", "995 ## $f7"))
    assert harvest().imported.created == 4
    assert (stored(school)[-1].format, titles_found("mareas")) == ("unimarc", ["Mareas"])
