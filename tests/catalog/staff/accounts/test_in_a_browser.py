from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from catalog.actions.accounts.links import make_first_link
from catalog.actions.permissions import OPERATOR
from tests.support.browser import assert_accessible
from tests.support.network import PASSWORD, make_person
from tests.support.staff import sign_in


def create_account(page, name):
    page.fill("[name=first_name]", name)
    page.fill("[name=username]", name)
    page.fill("[name=password1]", PASSWORD)
    page.fill("[name=password2]", PASSWORD)
    assert_accessible(page)
    page.get_by_role("button", name="Crear mi cuenta").click()


def test_from_the_first_link_to_a_librarian_at_work(page):
    page.goto(f"/staff/link/{make_first_link(OPERATOR)}")
    page.get_by_label("Nombre de la red").fill("Red del Valle")
    create_account(page, "Marta")
    page.fill("[name=name]", "Escuela Uno")
    page.fill("[name=code]", "e1")
    page.press("[name=code]", "Enter")
    expect(page.get_by_role("link", name="Escuela Uno", exact=True)).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Personas").click()
    page.select_option("[name=place]", "e1")
    assert_accessible(page)
    page.get_by_role("button", name="Crear el enlace").click()
    address = page.input_value("#address")
    page.click(".person-menu summary")
    assert_accessible(page)
    page.get_by_role("button", name="Salir").click()
    expect(page.locator("[name=password]")).to_be_visible()
    assert_accessible(page)

    page.goto(address)
    create_account(page, "Luis")
    page.wait_for_url("**/staff/o/e1/**")


def test_an_expired_sign_in_leaves_the_screen_as_it_was(page, school):
    def request_from_the_page():
        page.evaluate("htmx.ajax('POST', '/staff/account', {target: 'main', swap: 'none'})")

    sign_in(page, person := make_person(school))
    page.goto("/staff/account")
    page.fill("[name=first_name]", "Luis")
    Session.objects.all().delete()
    page.evaluate("htmx.ajax('GET', '/staff/account', 'main')")
    expect(page.locator("#sign-in-expired")).to_be_visible()
    sign_in(page.context.new_page(), person)
    request_from_the_page()
    expect(page.locator("#sign-in-expired")).to_be_hidden()
    page.press("[name=first_name]", "Enter")
    expect(page.locator(".person-menu summary")).to_have_text("Luis")
