import shutil
import subprocess

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from tests.opac.interfaces.reading import child_names, elements, marc_records, texts, xml_of
from tests.support.network import change

TALES, TUNNEL, RIVER, SNAKE = "Cuentos de la selva", "El túnel", "La selva y el río", "Anaconda"


def ask(client, path="/sru", **parameters):
    return xml_of(client.get(path, parameters))


def titles(client, query, **parameters):
    document = ask(client, query=query, recordSchema="dc", **parameters)
    assert texts(document, "diagnostic/message") == [], query
    return texts(document, "dc/title")


def fault_of(document):
    return int(texts(document, "diagnostic/uri")[0].rpartition("/")[2])


def test_queries_find_what_their_indexes_and_relations_say(client, shelf):
    expected = {
        "selva": {TALES, RIVER},
        "cql.allRecords = 1": {TALES, TUNNEL, RIVER, SNAKE},
        'dc.title="TUNEL, el" and dc.author="Ernesto Sabato"': {TUNNEL},
        'title = "¿El túnel?"': {TUNNEL},
        "dc.title = quiroga": set(),
        'dc.title any "anaconda tunel"': {SNAKE, TUNNEL},
        'dc.title adj "selva y"': {RIVER},
        'dc.title == "la selva"': set(),
        'dc.title exact "el tunel"': {TUNNEL},
        'dc.creator == "Quiroga, Horacio" not dc.title = ana*': {TALES},
        r"dc.title = ana\*": set(),
        'dc.creator <> "Quiroga, Horacio"': {TUNNEL, RIVER},
        "tunel or anaconda and quiroga": {SNAKE},
        "tunel or (anaconda and quiroga)": {TUNNEL, SNAKE},
        'bath.isbn = "978-84-376-0494-7"': {TALES},
        "cql.anywhere = 843760494X": {TALES},
        "bath.standardIdentifier = 843760494X": {TALES},
        "dc.subject = uruguayos and dc.publisher =/relevant losada": {TALES},
        "dc.language = en or dc.date < 1948": {RIVER, SNAKE},
        'dc.date within "1948 1995"': {TUNNEL, TALES},
        "dc.date < 1": set(),
        "bath.possessingInstitution = sur and dc.type = book": {TALES, SNAKE},
        f"rec.id = {shelf.tunnel.pk}": {TUNNEL},
        '> x = "info:srw/cql-context-set/1/dc-v1.1" x.title = anaconda': {SNAKE},
        '"!"': set(),
    }

    assert {query: set(titles(client, query)) for query in expected} == expected
    assert titles(client, 'selva "cuentos?', queryType="searchTerms") == [TALES]


def test_results_are_sorted_in_either_direction(client, shelf):
    everything = "cql.allRecords=1"
    by_year = [SNAKE, TUNNEL, TALES, RIVER]

    assert titles(client, f"{everything} sortBy dc.title") == [SNAKE, TALES, TUNNEL, RIVER]
    assert titles(client, f"{everything} sortBy dc.date") == by_year
    assert titles(client, f"{everything} sortby dc.date/sort.descending") == by_year[::-1]
    assert titles(client, everything, version="1.1", sortKeys="date,,0") == by_year[::-1]


@pytest.mark.parametrize(
    ("version", "namespace", "packing"),
    [
        ("1.1", "http://www.loc.gov/zing/srw/", "recordPacking"),
        ("1.2", "http://www.loc.gov/zing/srw/", "recordPacking"),
        ("2.0", "http://docs.oasis-open.org/ns/search-ws/sruResponse", "recordXMLEscaping"),
    ],
)
def test_each_version_is_answered_in_its_own_terms(client, shelf, version, namespace, packing):
    asked = {"query": "cql.allRecords=1 sortby title", "startRecord": 2, "maximumRecords": 2}
    document = ask(client, version=version, **asked, **{packing: "string"})
    record = elements(document, "records/record")[0]

    assert document.tag == f"{{{namespace}}}searchRetrieveResponse"
    assert child_names(document) == ["version", "numberOfRecords", "records", "nextRecordPosition"]
    assert [document[at].text for at in (0, 1, 3)] == [version, "4", "4"]
    assert child_names(record) == ["recordSchema", packing, "recordData", "recordPosition"]
    assert marc_records(etree.fromstring(record[2].text))[0].text("245", "a") == TALES


def test_the_network_names_holders_and_a_librarys_database_gives_its_copies(client, shelf):
    [shared] = marc_records(ask(client, query="cuentos"))
    [own] = marc_records(ask(client, "/sru/e3", query="selva"))

    assert (sorted(shared.texts("850", "a")), shared.all("952")) == (["e1", "e3"], [])
    assert own.texts("952", "p") == ["B-1"]


def test_a_title_hidden_since_it_was_indexed_leaves_a_diagnostic_in_its_place(client, shelf):
    change(shelf.tunnel, published=False)
    document = ask(client, query="tunel")

    assert (fault_of(document), marc_records(document)) == (65, [])


def test_scan_lists_terms_around_one_and_their_counts_hold(client, shelf):
    def scanned(clause, **parameters):
        document = ask(client, scanClause=clause, **parameters)
        return list(zip(texts(document, "value"), texts(document, "numberOfRecords"), strict=True))

    assert scanned('dc.creator=""') == [("Quiroga, Horacio", "2"), ("Sabato, Ernesto", "1")]
    assert len(titles(client, 'dc.creator=="Quiroga, Horacio"')) == 2
    assert scanned("title=el", responsePosition=2, maximumTerms=2) == [(TALES, "1"), (TUNNEL, "1")]
    assert scanned("title=el", responsePosition=2, maximumTerms=1) == [(TALES, "1")]
    assert scanned('title="el tunel"', responsePosition=0) == [(RIVER, "1")]


def test_every_index_that_explain_lists_can_be_used_as_it_says(client, shelf):
    indexes = elements(ask(client), "indexInfo/index")

    assert len(indexes) > 10
    for index in indexes:
        for name in (f"{each.get('set')}.{each.text}" for each in elements(index, "name")):
            answers = {
                "search": ask(client, query=f"{name}=1"),
                "scan": ask(client, scanClause=f"{name}=1"),
                "sort": ask(client, query=f"a sortBy {name}"),
            }
            for use, answer in answers.items():
                assert (index.get(use) == "false") == bool(elements(answer, "diagnostic")), name


def test_each_fault_has_its_diagnostic(client, shelf):
    in_queries = {
        "a and": 10,
        "dos palabras": 10,
        "a" * 1001: 12,
        "(a": 13,
        "a)": 13,
        "(" * 21 + "a" + ")" * 21: 13,
        '"a': 14,
        "zz.title=a": 15,
        "dc.rights=a": 16,
        "title near a": 19,
        "title =/phonetic a": 20,
        "title > a": 22,
        'title=""': 27,
        "wom?n": 28,
        "*ana": 28,
        'title="^el"': 31,
        "date=ayer": 36,
        " or ".join("a" * 52): 38,
        "a prox b": 39,
        "a and/rel.combine=sum b": 46,
        "a sortby title date": 84,
        "a sortby isbn": 88,
    }
    in_parameters = [
        ({"operation": "update"}, 4),
        ({"query": "a", "version": "3.0"}, 5),
        ({"query": "a", "startRecord": "0"}, 6),
        ({"query": "a", "maximumRecords": "-1"}, 6),
        ({"operation": "searchRetrieve"}, 7),
        ({"query": "a", "colour": "red"}, 8),
        ({"query": "selva", "startRecord": "3"}, 61),
        ({"query": "selva", "startRecord": "9" * 30}, 61),
        ({"query": "a", "recordSchema": "mods"}, 66),
        ({"query": "a", "recordXMLEscaping": "zip"}, 71),
        ({"query": "a", "stylesheet": "a.xsl"}, 110),
        ({"scanClause": "title=a", "responsePosition": "50"}, 120),
        ({"path": "/sru/nadie", "query": "a"}, 235),
    ]

    assert {query: fault_of(ask(client, query=query)) for query in in_queries} == in_queries
    assert [(each, fault_of(ask(client, **each))) for each, _ in in_parameters] == in_parameters
    assert fault_of(xml_of(client.post("/sru", "<a", content_type="text/xml"))) == 4


_PIECES = (
    '( ) " \\ / = == <> < > * ? ^ \0 ñ c++ and or not any adj sortby title date isbn selva 0 9'
)


@settings(suppress_health_check=list(HealthCheck), max_examples=150)
@given(st.lists(st.sampled_from(_PIECES.split(" ")) | st.text(max_size=3), max_size=7))
def test_any_text_gets_hits_or_a_diagnostic(client, shelf, pieces):
    typed = " ".join(pieces)

    assert texts(ask(client, query=typed), "numberOfRecords")[0].isdecimal()
    assert ask(client, scanClause=f'title="{typed}"').tag.endswith("scanResponse")


@pytest.mark.skipif(not shutil.which("zoomsh"), reason="YAZ is not installed")
def test_yaz_searches_and_scans_as_koha_would(live_server, transactional_db, shelf):
    ways = [("soap", "1.1"), ("get", "1.2"), ("post", "1.2"), ("get", "2.0"), ("soap", "2.0")]
    for method, version in ways:
        commands = [
            f"set sru {method}",
            f"set sru_version {version}",
            "set preferredRecordSyntax usmarc",
            "set elementSetName F",
            f"connect {live_server.url}/sru",
            'search cql:bath.isbn="843760494X" and dc.author="quiroga"',
            "show 0 1",
            "scan cql:dc.creator=s",
            "search cql:dc.rights=a",
            "quit",
        ]
        run = subprocess.run(["zoomsh", *commands], capture_output=True, text=True, timeout=60)

        for expected in (": 1 hits", f">{TALES}<", "Sabato, Ernesto 1", "Unsupported index"):
            assert expected in run.stdout, (method, version, run.stdout)
