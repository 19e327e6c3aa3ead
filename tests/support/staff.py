"""Signing in from a browser. With the test client, use `client.force_login(person)`."""

from tests.support.network import PASSWORD


def sign_in(page, person, password=PASSWORD):
    page.goto("/staff/sign-in")
    page.fill("[name=username]", person.username)
    page.fill("[name=password]", password)
    page.press("[name=password]", "Enter")
    page.wait_for_url(lambda address: "/staff/sign-in" not in address)
