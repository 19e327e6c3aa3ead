"""A few books in three schools."""

from tests.support.network import book, load, marc

SELVA = (
    "Cuentos de la selva",
    "020 ## $a9789500300704",
    "100 1# $aQuiroga, Horacio",
    "260 ## $aBuenos Aires :$bLosada,$c1994",
)


def selva(*lines):
    return book(*SELVA, *lines)


def written(title, author, year, subject, *lines):
    about = f"650 #4 $a{subject}"
    return book(title, f"100 1# $a{author}", f"260 ## $bAlfaguara,$c{year}", about, *lines)


def serial(title, *lines):
    lines = sorted([f"245 00 $a{title}", *lines], key=lambda line: line[:3])
    return marc(*lines, leader="00000nas a2200000 i 4500")


def stock(network):
    load(
        network.school,
        [
            selva("650 #4 $aAnimales", "952 ## $o863 QUI$p101"),
            written("Anaconda", "Quiroga, Horacio", 1921, "Animales", "952 ## $o863 QUIa$p102"),
            written("Rayuela", "Cortázar, Julio", 1963, "Novela", "952 ## $o863 COR$p103"),
        ],
    )
    load(network.neighbour, [selva("650 #4 $aMisiones", "952 ## $oI-A QUI$p7")])
    summary = "520 ## $aUna niña lectora, lejos de toda selva."
    load(network.distant, [written("Matilda", "Dahl, Roald", 1988, "Escuela", summary)])
    return network
