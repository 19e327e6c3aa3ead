from django.template.loader import render_to_string

from tests.opac.pages import Page
from tests.opac.shelf import selva
from tests.support.network import book, load


def test_the_network_offers_arrivals_subjects_and_its_libraries(client, stocked):
    home = Page(client, "/")
    assert home.texts("//ul[@class='shelf']//strong")[0] == "Matilda"
    assert sorted(home.follow("Animales 2").titles) == ["Anaconda", "Cuentos de la selva"]
    assert home.address_of("Distrito Sur") == "/libraries/sur/"
    assert home.address_of("Escuela Tres") == "/libraries/e3/"


def test_a_library_shows_its_address_and_keeps_readers_in_its_catalogue(client, stocked):
    stocked.neighbour.address, stocked.neighbour.hours = "Mitre 12", "De 8 a 12"
    stocked.neighbour.save()
    home = Page(client, "/libraries/E2/")
    assert home.texts("//h1") == ["Escuela Dos"]
    assert home.texts("//dd") == ["Mitre 12", "De 8 a 12"]
    assert home.tree.xpath("//form[@role='search']//input[@name='within']/@value") == ["e2"]
    assert home.follow("Animales").titles == ["Cuentos de la selva"]


def test_a_home_page_answers_a_search_within_its_place(client, stocked):
    assert Page(client, "/libraries/sur/", {"q": "selva"}).titles == ["Matilda"]


def test_a_title_that_others_had_first_is_still_new_to_a_library(client, network):
    load(network.school, [selva()])
    load(network.neighbour, [book("Mafalda"), selva()])
    arrivals = Page(client, "/libraries/e2/").texts("//ul[@class='shelf']//strong")
    assert arrivals == ["Cuentos de la selva", "Mafalda"]


def test_a_catalogue_with_nothing_in_it_says_so(client, db):
    assert "Los estantes todavía están vacíos" in Page(client, "/").text


def test_an_unknown_library_is_named_in_a_not_found_page(client, network):
    assert "«e9»" in Page(client, "/libraries/e9/", status=404).text


def test_pages_and_errors_speak_the_readers_language(client, network):
    english = {"headers": {"Accept-Language": "en"}}
    assert Page(client, "/", **english).texts("//h1") == ["What would you like to read today?"]
    assert "This page does not exist" in Page(client, "/no", status=404, **english).text
    assert "Esta página no existe" in Page(client, "/no", status=404).text


def test_the_page_for_a_failure_needs_neither_a_request_nor_the_database():
    assert 'href="/"' in render_to_string("500.html")
