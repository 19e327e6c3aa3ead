import pytest

from catalog.models.people import Role
from tests.support.network import book, change, load, make_person, stored

AWKWARD = "Barra \\N \\. 100% «ñandú» 𝄞"


@pytest.fixture
def catalogue(transactional_db, network):
    """Committed, as a backup's snapshot and a restore's locks need it to be."""
    rayuela = ("100 1# $aCortázar, Julio", "260 ## $bSudamericana$c1963", "952 ## $pA-1")
    load(network.school, [book("Rayuela", *rayuela, number="1"), book(AWKWARD, number="2")])
    load(network.neighbour, [book("Rayuela", *rayuela, number="7")])
    change(stored(network.school)[1], published=False)
    make_person(network.root, Role.ADMINISTRATOR)
    return network
