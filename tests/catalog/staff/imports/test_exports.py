import pytest
from django.test import Client

from catalog.actions.output import export_records
from catalog.actions.permissions import NotAllowed
from catalog.exporting.export import TARGETS
from catalog.models import Export
from tests.catalog.staff.imports.wizard import Wizard, downloaded, text
from tests.support.network import book, load, make_person, stored


@pytest.fixture(autouse=True)
def _records(school):
    load(school, [book("Rayuela", number=1), book("Łódź", number=2), book("Zama", number=3)])


def test_every_kind_of_file_can_be_downloaded(wizard, school):
    for to in TARGETS:
        response = wizard.post("export", data={"to": to, "record": stored(school)[0].pk})
        if not response.streaming:
            response = wizard.get("export_file", response.context["export"])
        assert (b"PK" if to == "xlsx" else b"Rayuela") in downloaded(response).replace(b"\r\n", b"")


def test_a_search_or_a_selection_exports_only_its_own_records(wizard, network):
    assert "Records to export: 1" in text(wizard.get("export", q="zama"))
    assert downloaded(wizard.post("export", data={"to": "jsonl", "q": "zama"})).count(b"\n") == 1
    load(network.neighbour, [book("Ajeno")])
    ticked = [stored(network.school)[0].pk, stored(network.neighbour)[0].pk]
    data = downloaded(wizard.post("export", data={"to": "mrk", "record": ticked}))
    assert (b"Rayuela" in data, b"Ajeno" in data, b"Zama" in data) == (True, False, False)


@pytest.mark.parametrize("at_once", [1000, 1])
def test_characters_that_the_code_page_lacks_are_shown_before_the_download(
    wizard, network, monkeypatch, at_once
):
    monkeypatch.setattr(export_records, "AT_ONCE_RECORDS", at_once)
    page = text(wizard.post("export", data={"to": "isis-iso", "encoding": "cp850"}))
    assert "U+0141" in page
    assert "Records in the file: 3. Left out: 0" in page
    export = Export.objects.get()
    assert b"Rayuela" in downloaded(wizard.get("export_file", export))
    assert "Łódź" in downloaded(wizard.get("export_problems", export)).decode()
    assert Wizard(Client(), network.neighbour).get("export_file", export).status_code == 404


def test_the_action_refuses_another_librarys_records(network):
    load(network.neighbour, [book("Ajeno")])
    options = export_records.ExportOptions(
        to="marc21", record_ids=[stored(network.neighbour)[0].pk]
    )
    with pytest.raises(NotAllowed):
        export_records.export_records(make_person(network.school), network.school, options)
    assert (
        export_records.export_records(make_person(network.north), network.north, options).written
        == 1
    )
