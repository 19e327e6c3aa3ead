import pytest

from catalog.formats.bibun import FORMAT
from catalog.records.card import make_card
from catalog.records.links import Linked
from tests.catalog.formats.bibun.samples import marc_lines, shown, typed

BOOK = typed(
    "1 00016473",
    "5 m",
    "9 PE",
    "24 ^tEl vapor^steoría y práctica / T. Croft /y/ R. Duncan.--/ Trad. J. Cera/",
    "28 ^aCroft^bTerrell%^aDuncan^bR., ed.",
    "44 /2a. ed./",
    "45 /c.1922/",
    "47 ^eAguilar^l/Madrid/",
    "50 es",
    "52 ^exv, 447 p.^ifig., tablas.  22 cm  (Serie Energía)",
    "75 ^c621.182^lC734s",
    "95 $20",
)


@pytest.mark.parametrize(
    ("field", "marc"),
    [
        ("1 00000020", "001 00000020"),
        ("7 NOTICIA", "380   $aBoletín de noticias"),
        ("8 DISKETTE", "500   $aSoporte: Disquete"),
        ("15 0326-856X", "022   $a0326-856X"),
        ("17 CHREAY", "030   $aCHREAY"),
        (
            "18 ^rtiene subser.^tActa geológica^iISSN 0102-1249^m2740",
            "762 0 $tActa geológica$x0102-1249$w00002740",
        ),
        ("19 ^rsubser. de^tEstudios^jISSN 0101-5303", "760 0 $tEstudios$x0101-5303"),
        ("35 ^tJournal of Medicine^cBasel", "222  0$aJournal of Medicine$b(Basel)"),
        ("36 ^tCurrent Contents^uLife sciences", "245 00$aCurrent Contents.$pLife sciences."),
        (
            "36 ^tJournal^san international journal^dSerie A^uSmall animal practice",
            "245 00$aJournal.$nSerie A,$pSmall animal practice :$ban international journal.",
        ),
        ("36 ^tCanadian Journal%^tRevue Canadienne", "246 31$aRevue Canadienne"),
        (
            "36 ^tInformación Técnica^dA^uProducción vegetal^rEEA Paraná",
            "245 00$aInformación Técnica.$nA,$pProducción vegetal /$cEEA Paraná.",
        ),
        ("36 ^tBibliografía de Artes y Letras ;", "245 00$aBibliografía de Artes y Letras."),
        ("36 ^sTecnoil", "245 00$aTecnoil."),
        ("36 ^t¿Qué? Revista", "245 00$a¿Qué? Revista."),
        ("36 ^tLa universidad", "245 03$aLa universidad."),
        ("37 Adv. librariansh.", "210 0 $aAdv. librariansh."),
        ("39 ^sISI^eInstitute^pUS^nInstitute (Filadelfia)", "710 2 $aInstitute (Filadelfia)"),
        ("39 ^eFacultad de Psicología^jUBA", "710 2 $aUBA.$bFacultad de Psicología"),
        ("39 ^aOcampo^bVictoria", "700 1 $aOcampo, Victoria"),
        ("45 ^d1923-^vA", "260   $c1923-"),
        ("45 ^d1945^vD^h1996", "260   $c1945-1996"),
        (
            "46 ^ctrimestral^n04^v01",
            "310   $aTrimestral (4 números por volumen, 1 volumen por año)",
        ),
        ("46 ^cmens^d1954-1995%^ctrimestral^d1996-", "321   $aMensual,$b1954-1995"),
        ("47 ^eElsevier^lAmsterdam^nP.O. Box", "260   $aAmsterdam :$bElsevier"),
        ("48 ES%FR", "044   $ces$cfr"),
        ("50 es%fr", "041   $aspa$afre"),
        ("50 en/fr/de", "041   $aeng$afre$ager"),
        (
            "58 ^rCont. par. p. ^len ^tJournal of Community Psicology ^jISSN 3560-5487 ^m739",
            "785 01$tJournal of Community Psicology$x3560-5487$w00000739",
        ),
        ("59 ^aVersión en línea^bPC IBM", "538   $aPC IBM"),
        ("60 681.3%800.92", "084   $a800.92"),
        ("61 Condensadores eléctricos%Motores eléctricos", "650  4$aMotores eléctricos"),
        ("62 ADULTOS%PSICOLOGIA", "653   $aPSICOLOGIA"),
        ("63 GEOBOTANICA", "693   $aGEOBOTANICA"),
        ("65 <AGUA><ENERGIA>", "650  4$aENERGIA"),
        ("75 ^ulink.springer.de/link", "856  0$uhttp://link.springer.de/link"),
        ("76 OUN", "850   $aOUN"),
        ("80 ^d1983^v6(1-2,4)", "866  0$a1983 6(1-2,4)"),
        ("81 ^p1970-1980^d1981 ^oautor", "555   $aÍndices: 1970-1980, 1981, autor"),
        ("82 ^p1985^v30^oReunión", "525   $aSuplementos: 1985, 30, Reunión"),
        ("83 ^d1984^ctítulo", "500   $aCese de recepción: 1984. Cambió de título"),
        ("87 Index Medicus%Sears", "694   $aIndex Medicus$aSears"),
        ("90 ^oDonación^dProf. Gómez", "541 0 $cDonación$aProf. Gómez"),
        ("90 ^oCompra^tExpte. N° 323/96", "541 0 $cCompra$eExpte. N° 323/96"),
        ("90 ^oCanje^dTUN", "541 0 $cCanje$aTUN"),
        ("92 ^iPedido^f 19940417", "583 0 $aPedido$c19940417"),
        ("94 FAXON 1993%SWETS 1994-", "541 0 $aSWETS 1994-"),
        ("95 ^lA65.00", "541 0 $hA65.00"),
        ("95 ^i$ 98.00^mDM 140.00^du$s 100.00", "541 0 $h$ 98.00; DM 140.00; u$s 100.00"),
        ("98 ABB00000367", "035   $aABB00000367"),
        ("120 ^aRevista electrónica", "516   $aRevista electrónica"),
        (
            "787 ^rEdición impresa^tLait^iISSN 0023-7302^m155",
            "776 08$iEdición impresa:$tLait$x0023-7302$w00000155",
        ),
        (
            "856 ^aHTTP^b194.94.42.41^dana^eclave^fPDF",
            "856 40$qPDF$zNúmero de acceso: 194.94.42.41",
        ),
    ],
)
def test_each_field_finds_its_home_in_marc(field, marc):
    assert marc in marc_lines(typed(field))


@pytest.mark.parametrize(
    ("dates", "fixed"),
    [("^d1923-^vA", "c19239999"), ("^d1945-1996^vC", "d19451996"), ("^d1985-^v?", "u1985uuuu")],
)
def test_a_serial_is_current_only_if_its_record_says_so(dates, fixed):
    assert FORMAT.to_marc(typed(f"45 {dates}")).marc.value("008")[6:15] == fixed


def test_a_book_makes_a_conventional_card():
    assert str(make_card(shown(BOOK))).splitlines()[:5] == [
        "621.182",
        "C734s",
        "Croft, Terrell",
        "El vapor : teoría y práctica / T. Croft [y] R. Duncan ; Trad. J. Cera. -- [2a. ed.]."
        " -- [Madrid] : Aguilar, [c.1922].",
        "xv, 447 p. : fig., tablas. ; 22 cm. -- (Serie Energía)",
    ]


def test_an_institution_heads_the_card_when_field_9_says_so():
    assert "110 2 $aAENOR" in marc_lines(typed("24 ^tCDU", "9 IN", "28 ^aAENOR"))


def test_a_child_takes_what_it_lacks_from_its_parent_but_nothing_private():
    child = typed("1 00016474", "5 X00016473", "78 T. 2")
    [link] = FORMAT.links(child)
    marc = FORMAT.to_marc(child, [Linked(link, BOOK)]).marc
    assert (marc.value("001"), marc.text("245", "a")) == ("00016474", "El vapor :")
    assert not marc.all("541")
    assert shown(child).title == "[Ejemplar del registro 00016473]"
