import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.models.people import Role
from catalog.search.index.indexer import catch_up
from tests.catalog.staff.records.screens import books, listed, one_bibes, url
from tests.support.network import book, change, load, make_person


def test_staff_find_their_own_records_by_private_text(staff, network):
    for library in (network.school, network.neighbour):
        load(library, [book("Rayuela", "541 ## $aDonó Quiroga"), book("Ficciones")])
    assert listed(staff.get(url("records", "e1", q="quiroga"))) == ["Rayuela"]


def test_filters_narrow_the_list_and_blank_ones_do_not(staff, school):
    change(books(school, "Rayuela", "Ficciones")[0], published=False)
    one_bibes(school, (35, "not an ISSN"))
    catch_up()

    def found(*states):
        return listed(staff.get(url("records", "e1", state=states, sort="title")))

    assert found("", "") == ["Ficciones", "Rayuela", "El túnel"]
    assert found("unpublished", "") == ["Rayuela"]
    assert found("published", "format:marc21") == ["Ficciones"]
    assert found("flagged", "format:bibes") == ["El túnel"]


def test_a_district_sees_its_libraries_records_with_their_names(client, network):
    books(network.neighbour, "Rayuela")
    books(network.distant, "Ficciones")
    client.force_login(make_person(network.north, Role.VIEWER))
    response = client.get(url("records", "norte"))
    assert listed(response) == ["Rayuela"]
    assert "Escuela Dos" in response.text
    assert 'value="delete"' not in response.text


def test_a_page_takes_the_same_queries_however_full_it_is(staff, school):
    books(school, *(f"Tomo {number}" for number in range(51)))
    counts = []
    for page, length in (("1", 50), ("2", 1), ("999", 1), ("nonsense", 50)):
        with CaptureQueriesContext(connection) as queries:
            assert len(listed(staff.get(url("records", "e1", q="tomo", page=page)))) == length
        counts.append(len(queries))
    assert len(set(counts[1:])) == 1


def test_a_deleted_record_is_gone_before_the_index_knows(staff, school):
    change(books(school, "Rayuela")[0], deleted=True)
    assert listed(staff.get(url("records", "e1", q="rayuela"))) == []


def test_isis_searches_are_numbered_and_their_errors_explained(staff, school):
    books(school, "Rayuela", "Ficciones")
    assert listed(staff.get(url("records", "e1", mode="isis", q="RAY$"))) == ["Rayuela"]
    both = staff.get(url("records", "e1", mode="isis", q="#1 + FICCIONES", sort="title"))
    assert listed(both) == ["Ficciones", "Rayuela"]
    assert "Search history" in both.text
    assert staff.get(url("records", "e1", mode="isis", q="(RAY$")).context["problem"]


@pytest.mark.parametrize("path", ["/staff/o/%00/records/", "/libraries/e%001/", "/staff/link/%00"])
def test_an_address_with_a_nul_is_not_found(staff, path):
    assert staff.get(path).status_code == 404
