import pytest

from catalog.actions.organisations.change_organisation import move_library
from catalog.actions.permissions import NotAllowed
from catalog.models import Organisation
from catalog.models.people import Role
from catalog.search.index.indexer import catch_up
from catalog.search.titles import TitleSearch, search_titles
from tests.support.network import book, load, make_person


@pytest.fixture(autouse=True)
def _as_the_networks_administrator(client, network):
    client.force_login(make_person(network.root, Role.ADMINISTRATOR))


def test_details_are_saved_and_the_code_stays(client, school):
    client.post("/staff/o/e1/settings/", {"name": " La  Nueva ", "hours": "8 a 12", "code": "x"})
    school.refresh_from_db()
    assert (school.name, school.hours, school.code) == ("La Nueva", "8 a 12", "e1")


def test_a_library_is_added_unless_its_code_is_taken(client, network):
    data = {"name": "Cuatro", "kind": "library", "parent": "sur"}
    assert client.post("/staff/o/red/organisations/", {**data, "code": "E1"}).context["form"].errors
    client.post("/staff/o/red/organisations/", {**data, "code": "e4"})
    assert Organisation.objects.get(name="Cuatro").parent == network.south


def test_a_moved_library_is_found_under_its_new_district(client, network):
    def districts():
        catch_up()
        return [each.value for each in search_titles(TitleSearch()).facets["district"]]

    load(network.school, [book("Rayuela")])
    assert districts() == ["norte"]
    client.post("/staff/o/red/organisations/e1/move", {"parent": "sur"})
    assert districts() == ["sur"]


def test_a_district_neither_takes_nor_gives_away_a_library(network):
    head = make_person(network.north, Role.ADMINISTRATOR)
    for library, parent in ((network.distant, network.north), (network.school, network.south)):
        with pytest.raises(NotAllowed):
            move_library(head, library, parent)


def test_only_what_is_empty_is_removed(client, network):
    load(network.school, [book("Rayuela")])
    person = make_person(network.distant)
    for code in ("e1", "norte", "red", "e3", "sur"):
        client.post(f"/staff/o/red/organisations/{code}/remove")
    assert {each.code for each in Organisation.objects.all()} == {"red", "norte", "e1", "e2"}
    assert not person.grants.exists()
