import threading
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

import pytest
from django.db import connection
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from oaipmh_scythe import Scythe

from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR
from catalog.formats.registry import get_format
from catalog.models import CatalogRecord
from catalog.storage import writer as storage
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState
from opac.interfaces.oai import clock, verbs
from opac.interfaces.oai.names import identifier_of
from tests.opac.interfaces.oai_rules import assert_valid
from tests.opac.interfaces.reading import child_names, elements, marc_records, texts, xml_of
from tests.support.network import book, change, load, stored

LONG_AGO = datetime(2020, 5, 17, 10, 30, 15, 500, UTC)


def ask(client, query="", **arguments):
    document = xml_of(client.get(f"/oai?{query or urlencode(arguments)}"))
    assert_valid(document)
    return document


def error_of(document):
    return " ".join(each.get("code") for each in elements(document, "error"))


def listed(client, **arguments):
    document = ask(client, verb="ListIdentifiers", metadataPrefix="oai_dc", **arguments)
    return texts(document, "header/identifier")


def fetch(client, row, prefix="marc21"):
    return ask(client, verb="GetRecord", metadataPrefix=prefix, identifier=identifier_of(row.pk))


def fill(library, count):
    load(library, [book(f"Tomo {number}", number=number) for number in range(1, count + 1)])
    CatalogRecord.objects.update(updated_at=LONG_AGO)
    return stored(library)


def test_identify_answers_a_post_and_promises_persistent_deletions(client, shelf):
    client.handler.enforce_csrf_checks = True
    form = "application/x-www-form-urlencoded"
    document = xml_of(client.post("/oai", "verb=Identify", content_type=form))

    assert_valid(document)
    assert texts(document, "repositoryName") == ["Red de prueba"]
    assert texts(document, "baseURL") == ["http://testserver/oai"]
    assert texts(document, "deletedRecord") == ["persistent"]
    formats = texts(ask(client, verb="ListMetadataFormats"), "metadataPrefix")
    assert formats == ["oai_dc", "marc21", "marcxml"]


def test_marc_is_numbered_for_the_network_and_has_the_public_copies(client, shelf):
    records = marc_records(ask(client, verb="ListRecords", metadataPrefix="marcxml"))
    tales = records[0]

    assert len({each.value("001") for each in records}) == 5
    assert (tales.value("001"), tales.value("003")) == (str(shelf.tales.pk), "red")
    assert tales.texts("035", "a") == ["(e1)1"]
    assert [dict(each.subfields) for each in tales.all("952")] == [
        {"a": "e1", "b": "e1", "o": "863 QUI", "p": "A-1", "z": "Con mapa"}
    ]


def test_links_between_records_follow_the_new_numbers(client, school):
    links = ("773 0# $tLa Obra$w77", "787 0# $w5$w(OCoLC)9")
    load(school, [book("La Obra", number="77"), book("Un artículo", *links, number="78")])
    host, article = stored(school)
    [record] = marc_records(fetch(client, article))

    assert record.texts("773", "w") == [f"(red){host.pk}"]
    assert record.texts("787", "w") == ["(e1)5", "(OCoLC)9"]


def test_dublin_core_leads_to_the_titles_page(client, shelf):
    document = fetch(client, shelf.tales, "oai_dc")

    assert texts(document, "dc/creator") == ["Quiroga, Horacio"]
    assert texts(document, "dc/identifier") == [
        f"http://testserver/titles/{shelf.tales.title_id}",
        "urn:isbn:843760494X",
    ]


def test_each_district_and_library_is_a_set(client, network, shelf, monkeypatch):
    load(add_organisation(OPERATOR, "ñandú", "Ñandú", parent=network.north), [book("Zorro")])
    monkeypatch.setattr(verbs, "SETS_A_PAGE", 4)
    first = ask(client, verb="ListSets")
    last = ask(client, verb="ListSets", resumptionToken=texts(first, "resumptionToken")[0])
    specs = texts(first, "setSpec") + texts(last, "setSpec")

    assert specs[:5] == ["norte", "sur", "e1", "e2", "e3"]
    assert texts(last, "resumptionToken") == [""]
    assert [len(listed(client, set=each)) for each in specs] == [4, 2, 3, 0, 2, 1]
    assert texts(fetch(client, shelf.tales), "setSpec") == ["e1", "norte"]


@pytest.mark.parametrize("how", [{"published": False}, {"deleted": True, "discarded": True}])
def test_a_deleted_or_unpublished_record_is_a_deleted_header_with_a_new_datestamp(
    client, school, how
):
    gone, _ = fill(school, 2)
    change(gone, **how)
    document = ask(client, "verb=ListRecords&metadataPrefix=marc21&from=2021-01-01")

    assert [each.get("status") for each in elements(document, "header")] == ["deleted"]
    assert texts(document, "header/identifier") == [identifier_of(gone.pk)]
    assert elements(fetch(client, gone), "header")[0].get("status") == "deleted"
    formats = ask(client, verb="ListMetadataFormats", identifier=identifier_of(gone.pk))
    assert error_of(formats) == "noMetadataFormats"


def test_a_record_that_was_never_public_is_not_named(client, school):
    load(school, [book("Borrador", "942 ## $n1")])

    assert listed(client) == []
    assert error_of(fetch(client, stored(school)[0])) == "idDoesNotExist"


def test_dates_include_both_ends_at_either_granularity(client, school):
    fill(school, 1)

    def count(since, until):
        return len(listed(client, **{"from": since, "until": until}))

    assert count("2020-05-17", "2020-05-17") == 1
    assert count("2020-05-17T10:30:15Z", "2020-05-17T10:30:15Z") == 1
    assert count("0001-01-01", "9999-12-31") == 1
    assert count("2020-05-17T10:30:16Z", "2021-01-01T00:00:00Z") == 0
    assert count("2020-01-01", "2020-05-16") == 0


def test_none_of_250_records_with_one_datestamp_is_skipped_while_others_change(client, school):
    rows = fill(school, 250)
    pages = [ask(client, verb="ListRecords", metadataPrefix="marc21")]
    while token := texts(pages[-1], "resumptionToken")[0]:
        change(rows[len(pages)], published=False)
        change(rows[-len(pages)], content=book("Corregido"))
        pages.append(ask(client, verb="ListRecords", resumptionToken=token))
    seen = [each for page in pages for each in texts(page, "header/identifier")]
    tokens = [elements(page, "resumptionToken")[0] for page in pages]

    assert set(seen) == {identifier_of(row.pk) for row in rows}
    assert seen.count(identifier_of(rows[1].pk)) == 2
    assert [(each.get("cursor"), each.get("completeListSize")) for each in tokens] == [
        ("0", "250"),
        ("100", "250"),
        ("200", "252"),
    ]


def test_a_write_that_is_open_during_one_harvest_comes_in_the_next(
    client, transactional_db, school, monkeypatch
):
    fill(school, 1)
    is_open, may_commit = threading.Event(), threading.Event()

    def write_slowly():
        state = RecordState(format="marc21", content=book("Tardío"))
        with storage.writing(None) as writer:
            writer.create(school.pk, [NewRecord.of(get_format("marc21"), state)])
            is_open.set()
            may_commit.wait(30)
        connection.close()

    slow = threading.Thread(target=write_slowly)
    slow.start()
    assert is_open.wait(30)
    a_minute_on = timezone.now() + timedelta(minutes=1)
    monkeypatch.setattr(timezone, "now", lambda: a_minute_on)
    during = ask(client, verb="ListIdentifiers", metadataPrefix="oai_dc")
    may_commit.set()
    slow.join()

    assert len(elements(during, "header")) == 1
    since = {"from": texts(during, "responseDate")[0]}
    assert identifier_of(stored(school)[1].pk) in listed(client, **since)
    assert clock.response_date() == a_minute_on


def test_each_fault_has_its_error_code(client, shelf):
    listing = "verb=ListRecords&metadataPrefix=oai_dc"
    expected = {
        "x=1": "badVerb",
        "verb=identify": "badVerb",
        "verb=Identify&verb=Identify": "badVerb",
        "verb=Identify&set=e1": "badArgument",
        "verb=ListRecords": "badArgument",
        "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
        "verb=GetRecord&metadataPrefix=oai_dc&identifier=a%22b": "badArgument",
        f"{listing}&metadataPrefix=marc21": "badArgument",
        f"{listing}&resumptionToken=x": "badArgument",
        f"{listing}&from=2020-02-30": "badArgument",
        f"{listing}&from=2020-01-01T00:00:00": "badArgument",
        f"{listing}&from=2020-01-01&until=2021-01-01T00:00:00Z": "badArgument",
        f"{listing}&from=2021-01-01&until=2020-01-01": "badArgument",
        f"{listing}&set=a%00b": "badArgument",
        f"{listing}&set=~00": "noRecordsMatch",
        f"{listing}&until=1990-01-01": "noRecordsMatch",
        "verb=ListRecords&metadataPrefix=mods": "cannotDisseminateFormat",
        "verb=ListRecords&resumptionToken=%01junk": "badResumptionToken",
        f"verb=ListRecords&resumptionToken=oai_dc::{'9' * 18}:0:0:1:1": "badResumptionToken",
        "verb=ListRecords&resumptionToken=mods::1:0:0:1:1": "badResumptionToken",
        "verb=ListSets&resumptionToken=junk": "badResumptionToken",
        "verb=ListMetadataFormats&identifier=oai:other.example:1": "idDoesNotExist",
        f"verb=ListMetadataFormats&identifier={identifier_of(10**30)}": "idDoesNotExist",
    }

    assert {query: error_of(ask(client, query)) for query in expected} == expected


def test_an_empty_catalogue_identifies_itself_and_has_no_sets(client, db):
    assert error_of(ask(client, verb="Identify")) == ""
    assert error_of(ask(client, verb="ListSets")) == "noSetHierarchy"
    assert error_of(ask(client, "verb=ListRecords&metadataPrefix=oai_dc&set=a")) == "noSetHierarchy"


@settings(suppress_health_check=list(HealthCheck))
@given(
    verb=st.sampled_from(list(verbs.VERBS)),
    arguments=st.dictionaries(
        st.sampled_from(
            ["identifier", "metadataPrefix", "set", "from", "until", "resumptionToken"]
        ),
        st.sampled_from(["marc21", "e1", "2020-01-01"]) | st.text(max_size=12),
        max_size=3,
    ),
)
def test_any_request_gets_a_valid_answer(client, shelf, verb, arguments):
    assert child_names(ask(client, verb=verb, **arguments))[2] in (verb, "error")


def test_scythe_harvests_every_page_with_its_deletions(live_server, transactional_db, school):
    rows = fill(school, 120)
    change(rows[0], deleted=True)
    with Scythe(f"{live_server.url}/oai") as scythe:
        harvested = list(scythe.list_records(metadata_prefix="oai_dc", set_="norte"))

    assert len(harvested) == 120
    assert harvested[0].metadata["title"] == ["Tomo 2"]
    assert [each.header.identifier for each in harvested if each.deleted] == [
        identifier_of(rows[0].pk)
    ]
