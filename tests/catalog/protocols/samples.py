from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from tests.support.network import book, file_bytes

TUNNEL = book(
    "El túnel",
    "003 SpMaBN",
    "008 990101s1948    ag            000 1 spa d",
    "010 ## $a48012345",
    "020 ## $a8437600898",
    "040 ## $aSpMaBN$cSpMaBN",
    "082 04 $a863.44",
    "100 1# $aSábato, Ernesto$9771",
    "260 ## $aBuenos Aires :$bSur,$c1948",
    "541 ## $aDonante reservado",
    "650 #4 $aNovela argentina",
    "852 ## $aSpMaBN$hDepósito 7",
    "952 ## $aCENTRAL$pEJ-7731",
    number="bn1",
)
SERIAL = book("Revista de niños", "022 ## $a0328-2287", number="bn2")
ATLASES = [book(f"Atlas de historia {number}", number=f"a{number}") for number in range(25)]


def catalogue():
    return file_bytes([TUNNEL, SERIAL, *ATLASES])


def titles(answer):
    return [describe(Crosswalked(record)).title for record in answer.records]
