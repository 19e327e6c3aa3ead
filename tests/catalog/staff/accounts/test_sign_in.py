from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.utils import timezone

from catalog.models.people import Role
from tests.support.network import PASSWORD, make_person


def attempt(client, username, password=PASSWORD, address="127.0.0.1", **more):
    data = {"username": username, "password": password, **more}
    return client.post("/staff/sign-in", data, REMOTE_ADDR=address)


def test_a_user_name_is_known_whatever_its_capitals(client, school):
    person = make_person(school)
    assert attempt(client, f" {person.username.upper()} ").url == "/staff/"


def test_signing_in_never_leads_to_another_site(client, school):
    assert attempt(client, make_person(school).username, next="//example.org/").url == "/staff/"


@pytest.mark.parametrize("username", ["nadie", "a\0b", "x" * 5000, ""])
def test_an_unknown_name_gets_the_form_again(client, school, username):
    response = attempt(client, username)
    assert response.status_code == 200
    assert response.context["form"].errors


def test_five_failures_lock_one_name_at_one_address_for_a_while(client, school):
    person, colleague = make_person(school), make_person(school)
    for name in [person.username, person.username.upper()] * 2 + [person.username]:
        attempt(client, name, "mal")
    assert attempt(client, person.username).status_code == 429
    assert "mal" not in AccessAttempt.objects.get().post_data
    assert attempt(client, colleague.username).status_code == 302
    assert attempt(client, person.username, address="127.0.0.2").status_code == 302
    assert attempt(client, person.username).status_code == 429
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert attempt(client, person.username).status_code == 302


def test_signing_out_takes_a_post(client, school):
    client.force_login(make_person(school))
    assert client.get("/staff/sign-out").status_code == 405
    client.post("/staff/sign-out")
    assert client.get("/staff/").url.startswith("/staff/sign-in")


@pytest.mark.parametrize(
    "headers",
    [
        {"HX-Request": "true"},
        {"Sec-Fetch-Mode": "cors"},
        {"Accept": "*/*", "Referer": "http://testserver/staff/"},
    ],
)
def test_a_script_without_a_sign_in_is_not_given_the_sign_in_page(client, school, headers):
    response = client.get("/staff/", headers=headers)
    assert response.status_code == 401
    assert b"<" not in response.content


def test_a_form_sent_without_a_sign_in_comes_back_to_its_page(client, school):
    response = client.post("/staff/sign-out", headers={"Referer": "http://testserver/staff/x?a=1"})
    assert response.url == "/staff/sign-in?next=/staff/x%3Fa%3D1"


def test_the_start_page_offers_what_the_person_reaches(client, network):
    client.force_login(make_person(network.north, Role.VIEWER))
    assert list(client.get("/staff/").context["page"]) == [
        network.north,
        network.neighbour,
        network.school,
    ]
    assert list(client.get("/staff/?q=ÚNO").context["page"]) == [network.school]
