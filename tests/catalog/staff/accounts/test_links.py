import io
import re
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from catalog.actions.accounts.links import (
    forget_expired,
    invite,
    make_first_link,
    make_password_link,
)
from catalog.actions.accounts.permissions import network_administrators
from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR, role_on
from catalog.models import AccessLink, Grant, Organisation, Person
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from tests.support.network import PASSWORD, make_person

NEW = "tres tristes tigres"


def join(token, **changes):
    data = {"first_name": "Ana", "username": "Ana", "password1": NEW, "password2": NEW}
    return Client().post(f"/staff/link/{token}", {**data, **changes})


def choose_password(token):
    return Client().post(f"/staff/link/{token}", {"new_password1": NEW, "new_password2": NEW})


def sign_in(person, password):
    return Client().post("/staff/sign-in", {"username": person.username, "password": password})


def printed_token(*arguments):
    call_command("account_link", *arguments, stdout=(printed := io.StringIO()))
    return re.search(r"/staff/link/(\w+)", printed.getvalue())[1]


def test_the_first_link_creates_the_network_and_its_administrator(db):
    stale, token = make_first_link(OPERATOR), make_first_link(OPERATOR)
    assert join(stale, network_name="Red Sur").status_code == 404
    assert join(token, network_name="Red Sur").url == "/staff/o/red/organisations/"
    assert Organisation.objects.get().name == "Red Sur"
    assert network_administrators().get().username == "ana"
    assert join(token, username="otra", network_name="Otra").status_code == 404
    assert make_first_link(OPERATOR) is None


def test_the_first_link_names_a_network_that_a_command_created(db):
    library = add_organisation(OPERATOR, "e1", "Escuela")
    join(make_first_link(OPERATOR), network_name="Red Sur")
    assert Organisation.objects.get(children=library).name == "Red Sur"


def test_the_first_link_dies_when_the_network_has_an_administrator(network):
    token = make_first_link(OPERATOR)
    make_person(network.root, Role.ADMINISTRATOR)
    assert join(token).status_code == 404


def test_an_invitation_works_once_and_is_not_stored(client, school):
    client.force_login(make_person(school, Role.ADMINISTRATOR))
    made = client.post("/staff/o/e1/people/", {"place": "e1", "role": Role.VIEWER})
    token = made.context["address"].rpartition("/")[2]
    assert token not in str(AccessLink.objects.values().get())
    assert Client().get(f"/staff/link/{token}").status_code == 200
    assert join(token).status_code == 302
    assert role_on(Person.objects.get(username="ana"), school) == Role.VIEWER
    assert join(token, username="otra").status_code == 404


@pytest.mark.parametrize(
    "changes",
    [
        {"username": "PERSONA1"},
        {"username": "con espacio"},
        {"password1": "corta", "password2": "corta"},
        {"password1": "1234567890", "password2": "1234567890"},
        {"password2": "otra cosa distinta"},
    ],
)
def test_a_refused_form_does_not_spend_the_link(school, changes):
    token = invite(make_person(school, Role.ADMINISTRATOR), school, Role.VIEWER)
    assert join(token, **changes).context["form"].errors
    assert join(token).status_code == 302


def test_someone_with_an_account_adds_a_role_and_never_loses_one(client, network):
    client.force_login(person := make_person(network.distant))
    for library in (network.school, network.distant):
        client.post(f"/staff/link/{invite(OPERATOR, library, Role.VIEWER)}", {"use_my_account": ""})
    assert role_on(person, network.school) == Role.VIEWER
    assert role_on(person, network.distant) == Role.CATALOGUER


def test_nobody_invites_to_a_place_above_their_own(client, school):
    client.force_login(make_person(school, Role.ADMINISTRATOR))
    client.post("/staff/o/e1/people/", {"place": "red", "role": Role.ADMINISTRATOR})
    assert not AccessLink.objects.exists()


def test_an_invitation_dies_with_its_makers_role_or_when_revoked(client, school):
    maker = make_person(school, Role.ADMINISTRATOR)
    revoked, orphan = invite(maker, school, Role.VIEWER), invite(maker, school, Role.VIEWER)
    client.force_login(maker)
    client.post(f"/staff/o/e1/invitations/{AccessLink.objects.earliest('id').pk}/withdraw")
    assert join(revoked).status_code == 404
    maker.grants.update(role=Role.CATALOGUER)
    assert join(orphan).status_code == 404


def test_expired_links_and_sign_ins_stop_working_and_are_cleared(client, school):
    token = invite(OPERATOR, school, Role.VIEWER)
    client.force_login(make_person(school))
    past = timezone.now() - timedelta(seconds=1)
    AccessLink.objects.update(expires_at=past)
    Session.objects.update(expire_date=past)
    assert join(token).status_code == 404
    forget_expired()
    assert not AccessLink.objects.exists()
    assert not Session.objects.exists()


def test_a_password_link_ends_old_sign_ins_and_lifts_the_lock(client, school):
    client.force_login(person := make_person(school))
    for _ in range(5):
        sign_in(person, "mal")
    token = make_password_link(make_person(school, Role.ADMINISTRATOR), person)
    assert choose_password(token).status_code == 302
    assert choose_password(token).status_code == 404
    assert client.get("/staff/account").status_code == 302
    assert sign_in(person, PASSWORD).status_code == 200
    assert sign_in(person, NEW).status_code == 302


def test_a_password_link_dies_if_its_person_rises_out_of_its_makers_reach(network):
    person = make_person(network.school)
    token = make_password_link(make_person(network.school, Role.ADMINISTRATOR), person)
    Grant.objects.create(person=person, organisation=network.root, role=Role.VIEWER)
    assert choose_password(token).status_code == 404


def test_the_operator_lets_a_locked_out_administrator_in(network):
    person = make_person(network.root, Role.ADMINISTRATOR)
    choose_password(printed_token(person.username.upper()))
    assert sign_in(person, NEW).status_code == 302
    join(printed_token())
    assert network_administrators().count() == 2
    with pytest.raises(ProblemError, match=person.username):
        printed_token("nadie")
