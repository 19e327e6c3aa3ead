"""The twelve filled-in sheets of the manual, cut down to the fields that tell them apart."""

import pytest

from catalog.formats.bibun import FORMAT
from catalog.formats.bibun.ccnur import ccnur_problems
from tests.catalog.formats.bibun.samples import shown, typed

COMMON = ("1 00000023", "98 AFA00000023", "7 REVISTA", "76 AFA", "50 en", "48 DK", "62 QUIMICA")
COMMON += ("46 ^cirregular", "47 ^eMunksgaard^lCopenhagen")
SHEETS = [
    (
        "36 ^tCurrent Contents^uLife sciences|58 ^rcont c. ^len^tCurrent Contents^i062-3108^m316"
        "|80 ^d1976^v19(1-6, 10-52)% ^d1978 ^v21 (23)",
        "Current Contents. Life sciences",
        ["continued_by 00000316"],
    ),
    (
        "36 ^tCurrent Contents on Diskette^uLife sciences|8 DISKETTE|59 ^bPC|120 ^aDatos",
        "Current Contents on Diskette. Life sciences",
        [],
    ),
    (
        "36 ^tActa Lingüística Hafniensia|18 ^rtiene supl. ^tBulletin^i0105-0206^m41"
        "|57 ^rcont. de^les^tActa Lingüística^i0105-001X^m25",
        "Acta Lingüística Hafniensia",
        ["supplement 00000041", "continues 00000025"],
    ),
    ("36 ^tBulletin|57 ^rsupl. de ^tActa ^i0374-0463 ^m34", "Bulletin", ["supplement_to 00000034"]),
    (
        "36 ^tGestión 2000|57 ^rfusión de^tAnnales^i0003-4207%^rfusiónde^lfr^tDemain^i772-103X",
        "Gestión 2000",
        ["merger_of 0003-4207"],
    ),
    (
        "36 ^tActa Chemica|57 ^rsubdiv. en^len^tSeries A^m24%^rsubdiv. en^len^tSeries B^m25",
        "Acta Chemica",
        ["split_into 00000024", "split_into 00000025"],
    ),
    (
        "36 ^tActa Chemica^dSerie A^uPhysical|57 ^rsubdiv. de^len^tActa Chemica^n0001-5393^m23",
        "Acta Chemica. Serie A, Physical",
        ["split_from 00000023"],
    ),
    (
        "36 ^tActa Chemica^dSerie B^uOrganic|57 ^rsubdiv. de ^len ^tActa Chemica ^m23",
        "Acta Chemica. Serie B, Organic",
        ["split_from 00000023"],
    ),
    (
        "36 ^tZeitschrift%^tJournal|18 ^rtiene supl. ^tMonographien^m520"
        "|57 ^rabs. parc. de. ^lde^tVerhandlungen^m463|80 ^d1992^v113-114(1-5) ^d1994-95^v117-120",
        "Zeitschrift",
        ["supplement 00000520", "absorbed 00000463"],
    ),
    (
        "36 ^tRevue Belge|57 ^rcont. parc. de^lfr^tRevue Belge^i0035-080X|83 ^d1987^csuscr",
        "Revue Belge",
        ["continues 0035-080X"],
    ),
    (
        "36 ^tAIDS Care|8 EN-LINEA|75 ^uwww.catchword.com|59 ^aVersión en línea|120 ^aRevista"
        "|787 ^rEdición impresa^tAIDS Care^i0954-0121|856 ^aHTTP^fPDF^g24 hs.",
        "AIDS Care",
        ["other_medium 0954-0121"],
    ),
    (
        "36 ^tLISA Plus|8 CD-ROM|59 ^bPC IBM|120 ^aBase de Datos^c+ 200.000 registros"
        "|787 ^rEdición impresa^tLibrary Abstracts^i0024-2179 ^m235%^rEdición en línea^tLISA Plus",
        "LISA Plus",
        ["other_medium 00000235"],
    ),
]


@pytest.mark.parametrize(("fields", "title", "links"), SHEETS)
def test_a_worked_example_is_valid_shown_and_linked(fields, title, links):
    record = typed(*COMMON, *fields.split("|"))
    assert FORMAT.check(record) == []
    assert not any(problem.blocking for problem in ccnur_problems(record))
    assert (shown(record).title, shown(record).material) == (title, "serial")
    assert [f"{link.kind} {link.key}" for link in FORMAT.links(record)] == links
    assert {link.kind for link in FORMAT.links(record)} <= {r.kind for r in shown(record).relations}
