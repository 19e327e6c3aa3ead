from playwright.sync_api import expect

from tests.catalog.staff.records.screens import books, fresh, one_bibes, url
from tests.support.browser import assert_accessible


def sign_in(page, staff, site):
    cookie = {"name": "sessionid", "value": staff.cookies["sessionid"].value, "url": site}
    page.context.add_cookies([cookie])


def test_ticks_last_across_pages_and_a_deletion_is_undone(page, site, staff, school):
    books(school, "Rayuela", "Ficciones", "Zama")
    sign_in(page, staff, site)
    page.goto(url("records", "e1", q="zama"))
    page.get_by_label("Marcar todos los de esta página").check()
    page.goto(url("records", "e1", q="rayuela"))
    page.get_by_role("checkbox", name="Rayuela").check()
    assert_accessible(page)
    page.get_by_role("button", name="Enviar a la papelera").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("2 registros")
    page.get_by_role("button", name="Enviar a la papelera").click()
    page.get_by_role("button", name="Deshacer").click()
    expect(page.get_by_role("heading", name="3 registros")).to_be_visible()
    expect(page.get_by_role("checkbox", name="Zama")).not_to_be_checked()


def test_copies_are_added_scanned_and_withdrawn(page, site, staff, school):
    row = one_bibes(school, (2, "00540S"))
    sign_in(page, staff, site)
    page.goto(url("add_copies", row))
    assert_accessible(page)
    page.get_by_label("Primer número").press("Enter")
    page.get_by_label("Cantidad").fill("2")
    page.get_by_role("button", name="Agregar ejemplares").click()
    expect(page.get_by_role("status")).to_contain_text("00541 – 00542")
    assert_accessible(page)
    page.goto(url("items", "e1"))
    for scanned in ("540", "542"):
        with page.expect_navigation():
            page.keyboard.type(f"{scanned}\n")
    expect(page.get_by_role("rowheader")).to_have_text(["00542"])
    assert_accessible(page)
    page.get_by_role("link", name="Dar de baja").click()
    page.get_by_label("Motivo").fill("Extravío")
    page.get_by_role("button", name="Dar de baja").click()
    page.get_by_role("link", name="Historial").click()
    expect(page.locator("ins", has_text="Extravío")).to_be_visible()
    assert_accessible(page)
    assert [each.status for each in fresh(row).copies()] == ["available", "available", "withdrawn"]
