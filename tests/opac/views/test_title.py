import json

from catalog.models import CatalogRecord, Title
from tests.opac.pages import Page, title_id, title_page
from tests.opac.shelf import selva, written
from tests.support.network import book, isis, load

SELVA = "Cuentos de la selva"


def test_the_network_shows_everyones_subjects_and_copies(client, stocked):
    page = title_page(client, SELVA)
    assert page.texts("//ul[@class='tags']/li") == ["Animales", "Misiones"]
    assert page.texts("//ul[contains(@class, 'holders')]//h3") == ["Escuela Dos", "Escuela Uno"]
    assert page.texts("//table[@class='copies']/tbody/tr") == [
        "I-A QUI 7 En la biblioteca",
        "863 QUI 101 En la biblioteca",
    ]
    assert sorted(page.follow("Quiroga, Horacio").titles) == ["Anaconda", SELVA]
    assert page.follow("Misiones").titles == [SELVA]


def test_a_library_shows_its_own_record_and_its_own_copies_first(client, stocked):
    page = title_page(client, SELVA, within="e1")
    assert page.texts("//ul[@class='tags']/li") == ["Animales"]
    assert page.texts("//ul[contains(@class, 'holders')]//h3") == ["Escuela Uno", "Escuela Dos"]
    assert "1. Animales. I. Título." in page.of_class("card")[0]
    assert "Misiones" not in page.of_class("tagged")[0]


def test_a_library_that_lacks_the_title_says_so(client, stocked):
    assert "No está en Escuela Tres" in title_page(client, SELVA, within="e3").text


def test_lost_copies_come_last_and_withdrawn_ones_and_private_data_are_not_shown(client, school):
    copies = ["952 ## $11$p1", "952 ## $p2$xRESERVADO$g777.77$zCon mapa", "952 ## $01$p3"]
    load(school, [selva("541 ## $aRESERVADO", *copies)])
    page = title_page(client, SELVA)
    rows = page.texts("//table[@class='copies']/tbody/tr")
    assert rows == ["2 Con mapa En la biblioteca", "1 Perdido"]
    assert "RESERVADO" not in page.source
    assert "777.77" not in page.source


def test_an_unpublished_record_adds_nothing_and_alone_is_not_found(client, stocked):
    CatalogRecord.objects.exclude(library=stocked.school).update(visible=False)
    page = title_page(client, SELVA)
    assert "Misiones" not in page.source
    assert "Escuela Dos" not in page.source
    assert client.get(f"/titles/{title_id('Matilda')}").status_code == 404
    assert client.get(f"/titles/{10**30}").status_code == 404


def test_the_address_of_a_merged_title_leads_to_the_one_it_joined(client, stocked):
    old = Title.objects.create(merged_into_id=title_id(SELVA))
    response = client.get(f"/titles/{old.pk}?within=e1")
    assert (response.status_code, response.url) == (301, f"/titles/{title_id(SELVA)}?within=e1")


def test_only_web_addresses_become_links(client, school):
    addresses = ["856 40 $uhttps://example.org/a$yTexto", "856 40 $ujavascript:alert(1)"]
    load(school, [selva(*addresses)])
    page = title_page(client, SELVA)
    assert page.tree.xpath("//ul[contains(@class, 'online')]//@href") == ["https://example.org/a"]
    assert "javascript:alert(1)" in page.text


def test_schema_org_data_survives_a_title_that_closes_a_script(client, school):
    hostile = "Fin </script><script>alert(1)</script>"
    load(school, [book(hostile)])
    page = Page(client, f"/titles/{school.records.get().title_id}")
    data = json.loads(page.tree.xpath("//script[@type='application/ld+json']/text()")[0])
    assert data["name"] == hostile
    assert page.texts("//h1") == [hostile]


def test_citations_are_shown_and_every_download_answers(client, stocked):
    page = title_page(client, SELVA)
    assert page.texts("//*[@id='cite']//dd/span")[0].startswith("Quiroga, H. (1994)")
    downloads = page.tree.xpath("//*[@id='cite']//a/@href")
    assert [SELVA.encode() in client.get(each).content for each in downloads] == [True] * 4


def test_an_analytic_and_its_source_lead_to_each_other(client, school):
    part = book("El loro pelado", "773 0# $tCuentos de la selva$w1$gp. 31-40", number="2")
    load(school, [selva("001 1", "505 0# $aLa tortuga gigante -- La gama ciega"), part])
    whole = title_page(client, SELVA)
    assert whole.texts("//*[@id='contents']//li") == [
        "El loro pelado",
        "La tortuga gigante",
        "La gama ciega",
    ]
    analytic = whole.follow("El loro pelado")
    assert "p. 31-40" in analytic.of_class("notice")[0]
    assert analytic.follow(SELVA).texts("//h1") == [SELVA]


def test_many_parts_are_listed_by_pages_inside_the_readers_library(client, school):
    parts = [book(f"Capítulo {n}", "773 0# $w1", number=n) for n in range(2, 34)]
    load(school, [book("Antología", number=1), *parts])

    first = title_page(client, "Antología", within="e1")
    second = first.follow("Siguiente", "//*[@id='contents']")

    assert len(first.texts("//ul[@class='contents']/li")) == 30
    assert second.texts("//ul[@class='contents']/li") == ["Capítulo 32", "Capítulo 33"]
    assert second.address_of("Anterior") == "?within=e1&parts=1#contents"


def test_other_editions_and_similar_titles_are_offered_apart(client, stocked):
    load(stocked.distant, [written(SELVA, "Quiroga, Horacio", 2007, "Animales")])
    page = title_page(client, SELVA)
    assert page.texts("//section[.//h2='Otras ediciones']//li") == [f"{SELVA} 2007 · Alfaguara"]
    assert page.texts("//section[.//h2='Para seguir leyendo']//strong") == ["Anaconda"]


def test_the_card_lists_the_editions_catalogued_under_a_mother_record(client, school):
    shared = [(15, "Güiraldes, Ricardo"), (18, "Don Segundo Sombra"), (38, "Losada")]
    mother = isis((2, "01003S"), *shared, (43, "1988"), (67, "2"))
    child = isis((2, "01004S"), *shared, (43, "1980"), (66, "1"))
    load(school, [mother, child], format="bibes")
    page = Page(client, f"/titles/{school.records.earliest('id').title_id}")
    card = page.texts("//div[@class='card']//p")
    assert "1980" in card[card.index("Otras ediciones:") + 1]
    assert "1980" in page.texts("//table[@class='copies']/tbody/tr")[-1]
