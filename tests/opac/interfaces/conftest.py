from types import SimpleNamespace

import pytest

from tests.support.network import book, load, stored

TALES = (
    "008 950101s1995    ag            000 1 spa d",
    "020 ## $a84-376-0494-X",
    "100 1# $aQuiroga, Horacio",
    "260 ## $aBuenos Aires :$bLosada,$c1995",
    "650 #4 $aCuentos uruguayos",
)


@pytest.fixture(autouse=True)
def _in_english(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"


@pytest.fixture
def shelf(network):
    """Four titles. `tales` is in two libraries, each of which calls its record number 1."""
    load(
        network.school,
        [
            book(
                "Cuentos de la selva",
                *TALES,
                "952 ## $pA-1$o863 QUI$g12.50$xDonado$zCon mapa",
                "952 ## $pA-2$01",
                number="1",
            ),
            book("El túnel", "100 1# $aSabato, Ernesto", "260 ## $c1948", number="2"),
            book("La selva y el río", "041 0# $aeng", "260 ## $c2010", number="3"),
        ],
    )
    load(
        network.distant,
        [
            book("Cuentos de la selva", *TALES, "952 ## $pB-1", number="1"),
            book("Anaconda", "100 1# $aQuiroga, Horacio", "260 ## $c1921", number="2"),
        ],
    )
    tales, tunnel, river = stored(network.school)
    return SimpleNamespace(tales=tales, tunnel=tunnel, river=river)
