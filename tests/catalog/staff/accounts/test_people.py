import pytest
from django.test import Client

from catalog.actions.accounts.people import set_active, set_role
from catalog.actions.permissions import OPERATOR, NotAllowed, role_on
from catalog.models import AccessLink, Grant
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from tests.support.network import PASSWORD, make_person


@pytest.fixture
def head(client, school):
    """The school's administrator, signed in."""
    client.force_login(person := make_person(school, Role.ADMINISTRATOR))
    return person


def test_an_administrator_changes_and_takes_away_a_role(client, head, school):
    person = make_person(school)
    address, data = f"/staff/o/e1/people/{person.pk}/role", {"place": "e1", "role": Role.VIEWER}
    client.post(address, data)
    assert role_on(person, school) == Role.VIEWER
    assert client.post(address, {**data, "remove": ""}).url == "/staff/o/e1/people/"
    assert role_on(person, school) is None


def test_a_deactivated_person_is_signed_out_until_activated(client, head, school):
    theirs = Client()
    theirs.force_login(person := make_person(school))
    address = f"/staff/o/e1/people/{person.pk}/activity"
    credentials = {"username": person.username, "password": PASSWORD}
    client.post(address)
    assert theirs.get("/staff/account").status_code == 302
    assert theirs.post("/staff/sign-in", credentials).status_code == 200
    client.post(address, {"activate": ""})
    assert theirs.post("/staff/sign-in", credentials).status_code == 302


@pytest.mark.parametrize("elsewhere", ["neighbour", "north", "root"])
@pytest.mark.parametrize("action", ["password-link", "activity"])
def test_an_account_with_a_role_out_of_reach_cannot_be_taken_over(
    client, head, network, elsewhere, action
):
    person = make_person(network.school)
    Grant.objects.create(person=person, organisation=getattr(network, elsewhere), role=Role.VIEWER)
    assert client.post(f"/staff/o/e1/people/{person.pk}/{action}").status_code == 403
    person.refresh_from_db()
    assert person.is_active
    assert not AccessLink.objects.exists()


def test_an_administrator_cannot_adopt_a_stranger_or_raise_themselves(client, head, network):
    for stranger in (make_person(), make_person(network.neighbour)):
        with pytest.raises(NotAllowed):
            set_role(head, stranger, network.school, Role.VIEWER)
    client.post(f"/staff/o/e1/people/{head.pk}/role", {"place": "norte", "role": 3})
    assert role_on(head, network.north) is None


def test_the_last_administrator_of_the_network_stays(client, network):
    client.force_login(last := make_person(network.root, Role.ADMINISTRATOR))
    set_active(last, other := make_person(network.root, Role.ADMINISTRATOR), False)
    address = f"/staff/o/red/people/{last.pk}/role"
    for data in ({"role": Role.VIEWER}, {"role": Role.ADMINISTRATOR, "remove": ""}):
        client.post(address, {"place": "red", **data})
        assert role_on(last, network.root) == Role.ADMINISTRATOR
    with pytest.raises(ProblemError, match="needs an administrator"):
        set_active(OPERATOR, last, False)
    set_active(last, other, True)
    assert client.post(address, {"place": "red", "role": Role.VIEWER}).url == "/staff/"


def test_a_district_lists_its_people_in_a_fixed_number_of_queries(
    client, network, django_assert_max_num_queries
):
    client.force_login(head := make_person(network.north, Role.ADMINISTRATOR))
    below = [make_person(network.school) for _ in range(20)]
    make_person(network.distant)
    with django_assert_max_num_queries(12):
        page = client.get("/staff/o/norte/people/").context["page"]
    assert set(page) == {head, *below}
    assert list(client.get("/staff/o/norte/people/?q=NA21%00").context["page"]) == below[-1:]


def test_people_change_their_password_by_giving_the_old_one(client, head):
    new = {"new_password1": "tres tristes tigres", "new_password2": "tres tristes tigres"}
    assert client.post("/staff/account", {"old_password": "mal", **new}).status_code == 200
    assert client.post(f"/staff/o/e1/people/{head.pk}/password-link").status_code == 403
    client.post("/staff/account", {"old_password": PASSWORD, **new})
    head.refresh_from_db()
    assert head.check_password("tres tristes tigres")
    assert client.get("/staff/account").status_code == 200
