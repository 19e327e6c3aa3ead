import pymarc
from django.urls import reverse

from catalog.models import Title
from tests.opac.interfaces.reading import marc_records, xml_of
from tests.support.network import book, change


def download(client, title_id, kind, **parameters):
    return client.get(reverse("title_download", args=[title_id, kind]), parameters)


def test_a_title_downloads_in_each_kind(client, shelf):
    title_id = shelf.tales.title_id
    marc = download(client, title_id, "marc")
    [own] = marc_records(xml_of(download(client, title_id, "marcxml", within="e1")))

    assert pymarc.Record(marc.content).title == "Cuentos de la selva"
    assert marc["Content-Disposition"] == f'attachment; filename="titulo-{title_id}.mrc"'
    assert own.texts("952", "p") == ["A-1"]
    assert "AU  - Quiroga, Horacio\r\n" in download(client, title_id, "ris").text
    assert download(client, title_id, "bibtex").text.startswith("@book{quiroga1995,")


def test_a_record_too_long_for_iso_2709_is_refused_with_the_cause(client, shelf):
    change(shelf.tunnel, content=book("El túnel", *["500 ## $a" + "nota " * 1000] * 25))
    refusal = download(client, shelf.tunnel.title_id, "marc")

    assert refusal.status_code == 400
    assert "MARCXML has no such limit" in refusal.text


def test_a_merged_title_redirects_and_other_addresses_are_not_found(client, shelf):
    merged = Title.objects.create(merged_into=shelf.tales.title)
    change(shelf.tunnel, deleted=True)

    assert download(client, merged.pk, "ris").url == f"/titles/{shelf.tales.title_id}/download/ris"
    assert download(client, shelf.tunnel.title_id, "marc").status_code == 404
    assert download(client, shelf.tales.title_id, "pdf").status_code == 404
