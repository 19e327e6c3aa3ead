from catalog.models import CatalogRecord
from opac.interfaces import sitemaps
from tests.opac.interfaces.reading import texts, xml_of
from tests.support.network import change


def test_the_index_leads_to_every_public_title_in_bounded_pages(client, shelf, monkeypatch):
    monkeypatch.setattr(sitemaps, "IDS_A_PAGE", 2)
    change(shelf.tunnel, published=False)
    index = texts(xml_of(client.get("/sitemap.xml")), "loc")
    places, *pages = (texts(xml_of(client.get(each)), "loc") for each in index)
    public = sorted({row.title_id for row in CatalogRecord.objects.public()})

    assert "http://testserver/libraries/e1/" in places
    assert [each for page in pages for each in page] == [
        f"http://testserver/titles/{each}" for each in public
    ]
    assert max(map(len, pages)) <= 2


def test_an_empty_catalogue_has_no_pages_of_titles(client, db):
    assert len(texts(xml_of(client.get("/sitemap.xml")), "loc")) == 1
    for page in (0, 1, 10**30):
        assert client.get(f"/sitemap-titles-{page}.xml").status_code == 404
