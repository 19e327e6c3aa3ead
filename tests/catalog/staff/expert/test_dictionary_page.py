import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, settle
from tests.support.staff import sign_in

PAGE = "/staff/o/e1/dictionary/"


def test_terms_of_one_field_carry_its_qualifier(client, librarian):
    rows = client.get(PAGE, {"start": "b", "tag": "076"}).context["rows"]
    assert [(row["written"], row["records"]) for row in rows] == [('"CORDOBA (ARGENTINA)"/(76)', 2)]


@pytest.mark.parametrize(
    ("before", "after"), [("", "AGUA"), ("RIOS", "RIOS * AGUA"), ("RIOS (F)", "RIOS (F) AGUA")]
)
def test_a_term_is_added_without_javascript(client, librarian, before, after):
    answer = client.get(PAGE, {"q": before, "operator": "*", "add": "AGUA"})
    assert answer.context["expression"] == after


@pytest.mark.parametrize("odd", [{"start": "\0"}, {"before": "!"}, {"tag": "x"}, {"from": "¿"}])
def test_odd_parameters_open_it_at_the_start(client, librarian, odd):
    assert client.get(PAGE, odd).context["rows"][0]["key"] == "AGUA"


def test_a_librarian_clicks_terms_into_a_search_and_saves_it(page, librarian):
    sign_in(page, librarian)
    page.goto("/staff/o/e1/records/?mode=isis")
    page.locator("#q").fill("AGUA")
    page.get_by_role("link", name="Diccionario de términos").click()
    settle(page)
    page.get_by_label("Desde estas letras").fill("cór")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="AGUA")).to_have_count(0)
    settle(page)
    page.get_by_label("Unir los términos con").select_option("*")
    page.get_by_role("button", name="CORDOBA (ARGENTINA)").click()
    expect(page.get_by_label("Expresión")).to_have_value('AGUA * "CORDOBA (ARGENTINA)"')
    assert_accessible(page)
    page.get_by_role("button", name="Buscar").click()
    expect(page.get_by_role("link", name="Ríos")).to_be_visible()
    page.get_by_label("Guardar con el nombre").fill("Agua cordobesa")
    page.get_by_role("button", name="Guardar").click()
    expect(page.get_by_role("link", name="Agua cordobesa", exact=True)).to_be_visible()
    assert_accessible(page)
