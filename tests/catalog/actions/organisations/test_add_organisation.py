import pytest

from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR, NotAllowed
from catalog.models import Organisation
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from tests.support.network import make_person


def test_the_first_library_gets_a_network_which_can_be_named_later(db):
    library = add_organisation(OPERATOR, "15-9", "Escuela 15")
    network = add_organisation(OPERATOR, "caba", "Escuelas de la Ciudad", "network")

    assert library.parent_id == network.pk
    assert Organisation.objects.count() == 2


@pytest.mark.parametrize(
    ("code", "name", "kind", "parent", "fault"),
    [
        ("E1", "Otra", "library", None, "code-taken"),
        ("con espacio", "Otra", "library", None, "bad-code"),
        ("a/b", "Otra", "library", None, "bad-code"),
        ("e9", " ", "library", None, "bad-name"),
        ("e9", "Otra", "library", "school", "bad-parent"),
        ("d9", "Otro", "district", "north", "bad-parent"),
        ("r2", "Otra", "network", None, "second-network"),
    ],
)
def test_what_does_not_fit_the_tree_is_refused(network, code, name, kind, parent, fault):
    with pytest.raises(ProblemError) as refusal:
        add_organisation(OPERATOR, code, name, kind, parent and getattr(network, parent))
    assert refusal.value.problem.code == fault


def test_an_administrator_adds_only_below_their_own_node(network):
    supervisor = make_person(network.north, Role.ADMINISTRATOR)

    assert add_organisation(supervisor, "e8", "Ocho", parent=network.north).parent == network.north
    for parent in (network.south, None):
        with pytest.raises(NotAllowed):
            add_organisation(supervisor, "e9", "Nueve", parent=parent)
