from django.urls import reverse

from catalog.actions.organisations.extend_format import LibraryFormat, save_field
from catalog.actions.permissions import OPERATOR
from tests.support.network import isis, load, make_person, stored


def test_copying_hides_a_field_that_is_public_only_in_the_copying_library(client, network):
    load(network.school, [isis((18, "Rayuela"), (300, "reservado"))], format="bibes")
    field = {"label": "Proyecto", "private": False, "worksheets": []}
    save_field(OPERATOR, LibraryFormat(network.neighbour, "bibes"), "300", field, is_new=True)
    client.force_login(make_person(network.neighbour))

    page = client.get(reverse("staff:editor_copy", args=["e2", stored(network.school)[0].pk])).text

    assert "Rayuela" in page
    assert "reservado" not in page
