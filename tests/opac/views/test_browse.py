from catalog.search.browse import BrowseEntry, BrowsePage
from tests.opac.pages import Page
from tests.support.network import book, load


def test_authors_are_listed_from_a_letter_and_lead_to_their_titles(client, stocked):
    page = Page(client, "/browse/author").follow("D", "//nav[@class='letters']")
    assert page.of_class("heading") == ["Dahl, Roald 1", "Quiroga, Horacio 2"]
    assert page.follow("Dahl").titles == ["Matilda"]


def test_a_title_with_one_edition_leads_straight_to_its_page(client, stocked):
    page = Page(client, "/browse/title", {"within": "e3"})
    assert page.of_class("heading") == ["Matilda 1"]
    assert page.follow("Matilda").texts("//h1") == ["Matilda"]


def test_going_forward_and_back_skips_and_repeats_nothing(client, school):
    load(school, [book(f"Tomo {number}") for number in range(1, 56)])
    first = Page(client, "/browse/title")
    second = first.follow("Siguiente")
    listed = first.of_class("heading") + second.of_class("heading")
    assert listed == [f"Tomo {number} 1" for number in range(1, 56)]
    assert second.follow("Anterior").of_class("heading") == first.of_class("heading")


def test_a_reference_leads_to_the_heading_in_use(client, network, monkeypatch):
    entry = BrowseEntry("Reyes, Neftalí", "reyes neftali", 0, see=["Neruda, Pablo"])
    monkeypatch.setattr("opac.views.browse.browse", lambda *_, **__: BrowsePage([entry], 0, 0))
    page = Page(client, "/browse/author")
    assert page.of_class("headings") == ["Reyes, Neftalí véase Neruda, Pablo"]
    assert page.address_of("Neruda") == "/browse/author?start=Neruda%2C+Pablo"


def test_shelves_ask_for_a_library_and_then_follow_its_call_numbers(client, stocked):
    shelf = Page(client, "/browse/shelves").follow("Escuela Uno")
    assert shelf.of_class("call-number") == ["863 COR", "863 QUI", "863 QUIa"]
    later = Page(client, "/browse/shelves", {"within": "e1", "start": "863 Q"})
    assert later.texts("//main//strong") == ["Cuentos de la selva", "Anaconda"]
    assert later.follow("Anterior").texts("//main//strong") == ["Rayuela"]


def test_there_is_no_list_of_an_unknown_kind(client, network):
    assert client.get("/browse/price").status_code == 404
