import pytest
from django.urls import reverse
from playwright.sync_api import expect

from catalog.actions.items.shelf_checks import start_check
from catalog.actions.permissions import OPERATOR
from catalog.models import ShelfCheck
from catalog.models.people import Role
from tests.support.browser import assert_accessible
from tests.support.network import isis, load, make_person
from tests.support.printing import content_of
from tests.support.staff import sign_in

SHELVES = {1: "810", 2: "820", 3: "830", 4: "840", 5: "899.5", 6: "860", 7: "500", 8: "900"}
BOOKS = [isis((2, f"0{n}D"), (3, f"{mark}^lA"), (18, f"Libro {n}")) for n, mark in SHELVES.items()]
WITHDRAWN = isis((2, "09"), (3, "870^lA"), (18, "Libro viejo"), (92, "09"))


@pytest.fixture
def check(client, school):
    load(school, [*BOOKS, WITHDRAWN], format="bibes")
    client.force_login(make_person(school))
    answers = {"name": "Letras", "first_call_number": "800", "last_call_number": "899"}
    client.post(reverse("staff:shelf_checks", args=["e1"]), answers | {"in_order": "on"})
    return ShelfCheck.objects.get()


def address(name, check, code="e1"):
    return reverse(f"staff:{name}", args=[code, check.pk])


def test_scans_from_several_sittings_give_the_four_kinds_of_finding(client, check):
    for pasted in ("0001\r\n5\n2d, 3", "3 4\t7;9\nX 77"):
        client.post(address("shelf_scan", check), {"numbers": pasted})
    findings = client.get(address("shelf_check", check)).context["findings"]
    numbers = {name: [one.number for one in found] for name, found in findings.by_verdict.items()}
    assert {name: found for name, found in numbers.items() if found} == {
        "missing": ["06"],
        "misplaced": ["07", "05"],
        "unknown": ["X 77"],
        "withdrawn": ["09"],
    }
    assert (findings.found, findings.expected) == (5, 6)
    sheet = content_of(client.post(address("download_findings", check), {"to": "csv"})).decode()
    assert "Faltante,\t06,860 A,,Libro 6" in sheet


def test_a_refused_paste_adds_nothing_and_stays_in_the_box(client, check):
    response = client.post(address("shelf_scan", check), {"numbers": f"1\n{'x' * 101}"})
    assert "demasiado largo" in response.text
    assert "x" * 101 in response.text
    assert not check.scans.exists()


def test_a_number_or_the_whole_check_can_be_removed(client, check):
    client.post(address("shelf_scan", check), {"numbers": "1 77"})
    client.post(address("forget_scan", check), {"number": "77"})
    assert [scan.number for scan in check.scans.all()] == ["1"]
    client.post(address("delete_shelf_check", check))
    assert not ShelfCheck.objects.exists()


def test_viewers_only_read_and_other_libraries_see_nothing(client, check, network):
    client.force_login(make_person(network.school, Role.VIEWER))
    assert client.get(address("shelf_check", check)).status_code == 200
    for name in ("shelf_scan", "forget_scan", "delete_shelf_check"):
        assert client.post(address(name, check), {"numbers": "1"}).status_code == 403
    client.force_login(make_person(network.neighbour))
    for code in ("e1", "e2"):
        assert client.get(address("shelf_check", check, code)).status_code == 404


def test_a_fast_scanner_loses_nothing_even_when_the_network_fails(page, school):
    load(school, BOOKS, format="bibes")
    check = start_check(OPERATOR, school, "Toda")
    sign_in(page, make_person(school))
    page.goto(reverse("staff:print_labels", args=["e1"]))
    assert_accessible(page)
    page.goto(address("shelf_scan", check))
    page.locator("#scanned").press_sequentially("1\n2\n3\n77\n")
    expect(page.locator("#latest")).to_contain_text("Números leídos: 4")
    expect(page.locator("#latest li").first).to_contain_text("Número desconocido")
    page.route("**/scan/", lambda route: route.abort())
    page.locator("#scanned").press_sequentially("4\n")
    expect(page.locator("#pasted")).to_have_value("4")
    assert_accessible(page)
    page.get_by_role("link", name="Ver los resultados").click()
    expect(page.locator("main")).to_contain_text("3 de 8")
    assert_accessible(page)
