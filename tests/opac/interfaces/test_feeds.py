from django.urls import reverse

from tests.opac.interfaces.reading import elements, texts, xml_of
from tests.support.network import book, load


def feed(client, **parameters):
    return xml_of(client.get(reverse("feed"), parameters))


def test_a_feed_takes_a_searchs_parameters_and_lists_the_newest_first(client, shelf):
    quiroga = feed(client, q="quiroga")

    assert texts(quiroga, "entry/title") == ["Anaconda", "Cuentos de la selva"]
    assert texts(quiroga, "entry/id")[1] == f"http://testserver/titles/{shelf.tales.title_id}"
    assert texts(feed(client, within="e1", not_language="eng", sort="title"), "entry/title") == [
        "Cuentos de la selva",
        "El túnel",
    ]
    assert client.get(reverse("feed"), {"page": 50_000}).status_code == 400


def test_a_long_feed_links_to_its_next_page_and_keeps_odd_text_as_text(client, school):
    load(school, [book(f"<script>\x0b{number}") for number in range(21)])
    [following] = [each for each in elements(feed(client), "link") if each.get("rel") == "next"]

    assert texts(xml_of(client.get(following.get("href"))), "entry/title") == ["<script> 0"]


def test_opensearch_templates_search_one_library(client, shelf):
    document = xml_of(client.get(reverse("opensearch"), {"within": "e3"}))
    page, atom, _ = (each.get("template") for each in elements(document, "Url"))
    filled = atom.replace("{searchTerms}", "selva").replace("{startPage?}", "")

    assert page == "http://testserver/search?within=e3&q={searchTerms}"
    assert texts(xml_of(client.get(filled)), "totalResults") == ["1"]
