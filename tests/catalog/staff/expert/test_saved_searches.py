import pytest
from django.http import QueryDict

from catalog.models import SavedSearch
from catalog.models.people import Role
from tests.support.network import make_person


def save(client, name, typed="agua", **more):
    data = {"name": name, "q": typed, **more}
    return client.post("/staff/o/e1/searches/save", data, follow=True)


def test_a_saved_search_means_the_same_to_a_colleague(client, librarian, school):
    client.get("/staff/o/e1/records/", {"mode": "isis", "q": "agua"})
    save(client, "<b>Agua</b>", "#1 ^ rios", state=["", "published"])
    parameters = SavedSearch.objects.get().parameters
    assert QueryDict(parameters).dict() == {
        "mode": "isis",
        "q": "(agua) ^ rios",
        "state": "published",
    }
    client.force_login(make_person(school))
    shown = client.get(f"/staff/o/e1/records/?{parameters}")
    assert shown.context["total"] == 1
    assert "&lt;b&gt;Agua&lt;/b&gt;" in shown.text


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("RIOS", "agua", "Ya hay una búsqueda guardada"),
        (" ", "agua", "El nombre de una búsqueda"),
        ("a\0b", "agua", "El nombre de una búsqueda"),
        ("Otra", "agua *", "Falta un término"),
    ],
)
def test_a_bad_name_or_expression_is_explained(client, librarian, name, typed, message):
    save(client, "Ríos")
    assert message in save(client, name, typed).text
    assert SavedSearch.objects.count() == 1


def test_its_owner_or_a_cataloguer_deletes_it(client, librarian, network):
    owner = make_person(network.school, Role.VIEWER)

    def delete_as(person, code="e1"):
        client.force_login(owner)
        save(client, "Agua")
        client.force_login(person)
        address = f"/staff/o/{code}/searches/{SavedSearch.objects.get().pk}/delete"
        return client.post(address).status_code, SavedSearch.objects.count()

    assert delete_as(make_person(network.school, Role.VIEWER)) == (403, 1)
    assert delete_as(make_person(network.distant), "e3") == (404, 1)
    assert delete_as(owner) == (302, 0)
    assert delete_as(librarian) == (302, 0)
