"""Both clients, against Index Data's servers."""

import pytest

from catalog.protocols import sru, z3950
from catalog.protocols.deadline import Deadline
from catalog.protocols.targets import MOST_RECORDS, SruTarget, ZTarget
from catalog.records.problems import ProblemError
from tests.catalog.protocols.samples import catalogue, titles
from tests.support.peers import LOOPBACK, ZEBRA_PASSWORD, ZEBRA_USER, zebra, ztest


@pytest.fixture(scope="module")
def zebra_port():
    with zebra(catalogue()) as port:
        yield port


@pytest.fixture(scope="module")
def ztest_port():
    with ztest() as port:
        yield port


def by_z3950(port, criteria, database="libros", **options):
    return z3950.search(ZTarget(LOOPBACK, port, database, **options), criteria, Deadline(30))


def by_sru(port, criteria, database="libros", **options):
    options.setdefault("indexes", {"dewey": "dc.classification"})
    target = SruTarget(f"http://{LOOPBACK}:{port}/{database}", **options)
    return sru.search(target, criteria, Deadline(30))


both = pytest.mark.parametrize("search", [by_z3950, by_sru])


@both
@pytest.mark.parametrize(
    ("criteria", "title"),
    [
        ({"isbn": "84-376-0089-8"}, "El túnel"),
        ({"isbn": "9788437600895"}, "El túnel"),
        ({"issn": "03282287"}, "Revista de niños"),
        ({"title": "túnel, el"}, "El túnel"),
        ({"title": "nin\u0303os"}, "Revista de niños"),
        ({"author": "Ernesto Sábato"}, "El túnel"),
        ({"subject": "novela"}, "El túnel"),
        ({"lccn": "48-12345"}, "El túnel"),
        ({"dewey": "863.44"}, "El túnel"),
    ],
)
def test_each_box_finds_its_record(search, zebra_port, criteria, title):
    answer = search(zebra_port, criteria)
    assert (answer.total, titles(answer), answer.problems) == (1, [title], [])


@both
def test_a_record_must_match_every_box(search, zebra_port):
    answer = search(zebra_port, {"title": "atlas", "author": "Sábato"})
    assert (answer.total, answer.records, answer.problems) == (0, [], [])


@both
def test_a_long_result_is_counted_and_its_start_fetched(search, zebra_port):
    answer = search(zebra_port, {"title": "atlas"})
    assert (answer.total, len(answer.records)) == (25, MOST_RECORDS)


@pytest.mark.parametrize("typed", ['x" or dc.title="atlas', 'x\\" or dc.title=atlas', "86*", "8\\"])
def test_typed_text_is_only_ever_a_term_of_the_cql_query(zebra_port, typed):
    answer = by_sru(zebra_port, {"dewey": typed})
    assert (answer.total, answer.problems) == (0, [])


@pytest.mark.parametrize("version", ["1.1", "1.2", "2.0"])
def test_each_sru_version_is_spoken(zebra_port, version):
    assert titles(by_sru(zebra_port, {"author": "ernesto"}, version=version)) == ["El túnel"]


def test_records_in_marc8_get_their_accents():
    with zebra(catalogue(), charset="marc-8") as port:
        (record,) = by_z3950(port, {"author": "ernesto"}).records
    assert (record.text("100", "a"), record.text("245", "a")) == ("Sábato, Ernesto", "El túnel")


def test_a_server_with_passwords_admits_only_the_right_one():
    with zebra(catalogue(), with_password=True) as port:
        answer = by_z3950(port, {"title": "túnel"}, user=ZEBRA_USER, password=ZEBRA_PASSWORD)
        assert titles(answer) == ["El túnel"]
        answer = by_sru(port, {"title": "túnel"}, user=ZEBRA_USER, password=ZEBRA_PASSWORD)
        assert titles(answer) == ["El túnel"]
        with pytest.raises(ProblemError, match="refused access"):
            by_z3950(port, {"title": "túnel"}, user=ZEBRA_USER, password="otra")


def test_a_missing_database_is_named(zebra_port):
    (problem,) = by_z3950(zebra_port, {"title": "túnel"}, database="revistas").problems
    assert str(problem) == "The server has no such database, or it is closed (Bib-1 109: revistas)."


@pytest.mark.parametrize(
    ("options", "words"),
    [({"indexes": {"title": "dc.nada"}}, "cannot search by"), ({"schema": "mods"}, "in MARC 21")],
)
def test_sru_diagnostics_are_put_in_plain_words(zebra_port, options, words):
    answer = by_sru(zebra_port, {"title": "túnel"}, **options)
    assert words in str(answer.problems[0])


@both
def test_ztest_gives_its_records(search, ztest_port):
    answer = search(ztest_port, {"title": "3"}, database="Default")
    assert len(answer.records) == min(answer.total, MOST_RECORDS) > 0
    assert titles(answer)[0] == "How to program a computer"


def test_a_slow_ztest_runs_out_of_time(ztest_port):
    target = ZTarget(LOOPBACK, ztest_port, "Default?search-delay=3")
    with pytest.raises(ProblemError, match="did not finish"):
        z3950.search(target, {"title": "3"}, Deadline(0.3))
