import pytest

from catalog.formats.ibermarc import FORMAT
from catalog.records.card import make_card
from catalog.records.describe import describe
from tests.catalog.formats.ibermarc.examples import BOOK, FIXED, lines_from, record_from
from tests.catalog.formats.marc_tools import faults_of

# An IBERMARC field, and under it, indented, the MARC 21 fields that it becomes.
_EXAMPLES = """
015 ##$a12.340
  015 ##$a12.340
020 ##$a 84-369-0400-1
  020 ##$a8436904001
020 ##$a84-369-0400-2
  020 ##$z8436904002
020 ##$a0-471-95869-7$brústica$c450 pts.$a84-376-0494-X
  020 ##$a0471958697$qrústica :$c450 pts.
  020 ##$a843760494X
021 ##$a M. 15.000-1975
  017 ##$aM. 15.000-1975$bDepósito Legal
041 0#$aeng$bfregerrus
  041 0#$aeng$bfre$bger$brus
041 1#$aengfre
  041 1#$aeng$hfre
041 1#$aenggerswe
  041 1#$aeng$kger$hswe
041 0#$agaoespjap
  041 0#$aglg$aepo$ajpn
080 ##$a641.5 (083.1)$a663
  080 ##$a641.5 (083.1)
  080 ##$a663
082 ##$a355.02/1
  082 04$a355.02/1
100 1#$a Juan y Santacilla $m Jorge
  100 1#$aJuan y Santacilla, Jorge.
100 0#$aJuan Manuel$cInfante de Castilla
  100 0#$aJuan Manuel,$cInfante de Castilla.
100 4#$aTomás$cSanto
  100 0#$aTomás,$cSanto.
100 1#$aSantander$mCarlos de$nseud. de Juan Lozano Rico
  100 1#$aSantander, Carlos de.
  500 ##$aSantander, Carlos de es seudónimo de Juan Lozano Rico
100 5#$aPablo$bVI$cPapa
  100 0#$aPablo$bVI,$cPapa.
100 8#$aDuende de la Colegiata$nseud. de Ramón Mesonero Romanos
  100 0#$aDuende de la Colegiata.
  500 ##$aDuende de la Colegiata es seudónimo de Ramón Mesonero Romanos
100 1#$aDal Fabro$mMario
  100 1#$aDal Fabro, Mario.
100 1#$aDumas$mAlexandre$d1802-1870
  100 1#$aDumas, Alexandre,$d1802-1870.
110 2#$aInstituto Geológico y Minero de España$cMadrid
  110 2#$aInstituto Geológico y Minero de España (Madrid)
110 1#$aEspaña$bMinisterio de Trabajo$bServicio de Publicaciones
  110 1#$aEspaña.$bMinisterio de Trabajo.$bServicio de Publicaciones.
110 1#$aEspaña$kTratados internacionales, convenios, etc.
  110 1#$aEspaña.$kTratados internacionales, convenios, etc.
110 1#$aEspaña$kLeyes, Decretos, etc.$kCódigo Penal, 1944
  110 1#$aEspaña.$kLeyes, Decretos, etc.$kCódigo Penal, 1944.
110 1#$aEspaña$bMinisterio de Trabajo$bDelegación Provincial$cToledo
  110 1#$aEspaña.$bMinisterio de Trabajo.$bDelegación Provincial (Toledo)
111 2#$aCongreso Internacional de la Detergencia$eV$d1968$cBarcelona.
  111 2#$aCongreso Internacional de la Detergencia$n(V :$d1968 :$cBarcelona)
111 1#$aEspaña$bMinisterio de Educación y Ciencia$bAsamblea General$eV,$d1970$cMadrid.
  111 1#$aEspaña.$eMinisterio de Educación y Ciencia.$eAsamblea General$n(V :$d1970 :$cMadrid)
130 ##$aCoplas del Provincial
  130 0#$aCoplas del Provincial.
130 ##$aChanson de Roland
  130 0#$aChanson de Roland.
130 ##$aBiblia$bA. T.$bGénesis
  130 0#$aBiblia.$pA. T.$pGénesis.
130 ##$aFuero Juzgo
  130 0#$aFuero Juzgo.
240 #0$aDe bello Gallico$lspa
  730 0#$aDe bello Gallico.$lEspañol.
240 #3$aLa Celestina$lspa
  730 3#$aLa Celestina.$lEspañol.
241 10$aSumposion
  246 1#$iTítulo transcrito:$aSumposion
245 10$aCaperucita Roja$cCuento de Ch. Perrault. Adaptación J. Pizá.
  245 00$aCaperucita Roja /$cCuento de Ch. Perrault. Adaptación J. Pizá.
245 10$aAsí hablaba Zarathoustra$bUn libro para todos y para nadie.
  245 00$aAsí hablaba Zarathoustra :$bUn libro para todos y para nadie.
245 00$aTeatro Portugués Contemporáneo$cRaúl Brandão. El loco y la Muerte.
  245 00$aTeatro Portugués Contemporáneo /$cRaúl Brandão. El loco y la Muerte.
245 00$aProgramación en C++$bde C a C++
  245 00$aProgramación en C++ :$bde C a C++.
245 10$aManual =$bHandbook /$cJ. Pizá
  245 00$aManual =$bHandbook /$cJ. Pizá.
246 ##$aLibrarianship in Europe
  246 31$aLibrarianship in Europe
250 ##$a6ª edición corr. y aum.$bpor Arturo del Hoyo
  250 ##$a6ª edición corr. y aum. /$bpor Arturo del Hoyo.
260 0#$aBarcelona etc.$b0116 Bruguera$c1972
  260 ##$aBarcelona etc. :$bBruguera,$c1972.
  500 ##$aCódigo del editor: 0116
260 0#$aMadrid :$bAguilar,$c1972$eBurgos$fAldecoa
  260 ##$aMadrid :$bAguilar,$c1972$e(Burgos :$fAldecoa)
300 ##$a272 p.$bil.$c21 cm &$a1 mapa$c40 cm
  300 ##$a272 p. :$bil. ;$c21 cm +$e1 mapa ; 40 cm
350 ##$a450 pts.
  020 ##$c450 pts.
350 ##$a40 $$
  020 ##$c40 $
440 #0$aColección Clásica Juvenil$vvol. 10
  490 1#$aColección Clásica Juvenil ;$vvol. 10
  830 #0$aColección Clásica Juvenil ;$vvol. 10.
490 0#$aPublicaciones de la Escuela Nacional de Administración Pública. Vol. 7.
  490 0#$aPublicaciones de la Escuela Nacional de Administración Pública ;$vVol. 7
500 ##$aTítulo sacado de la encuadernación
  500 ##$aTítulo sacado de la encuadernación
501 ##$aEncuadernado con: Don Juan Tenorio
  501 ##$aEncuadernado con: Don Juan Tenorio
502 ##$aDiscurso ... Real Academia de la Historia
  502 ##$aDiscurso ... Real Academia de la Historia
504 ##$aIncluye 84 referencias bibliográficas
  504 ##$aIncluye 84 referencias bibliográficas
505 0#$aAnálisis Cuantitativo. - Análisis Cualitativo.
  505 0#$aAnálisis Cuantitativo. -- Análisis Cualitativo.
505 1#$aAnálisis Cuantitativo por Enrique González Muñoz.
  505 1#$aAnálisis Cuantitativo por Enrique González Muñoz.
600 56$aJuan$bXXIII$cPapa
  600 04$aJuan$bXXIII,$cPapa.
600 16$aCortés$mHernán$xBiografías
  600 14$aCortés, Hernán$xBiografías.
610 26$aInstituto Geológico y Minero$cMadrid.
  610 24$aInstituto Geológico y Minero (Madrid)
610 16$aEspaña$bDirección General del Patrimonio Artístico y Cultural.
  610 14$aEspaña.$bDirección General del Patrimonio Artístico y Cultural.
611 #6$aCongreso Internacional de Medicina Interna$eIV.$d1956$cMadrid.
  611 24$aCongreso Internacional de Medicina Interna$n(IV :$d1956 :$cMadrid)
630 #6$aFuero Juzgo
  630 04$aFuero Juzgo.
650 #6$aPolítica económica$bEstudios, ensayos, conferencias, etc.
  650 #4$aPolítica económica$xEstudios, ensayos, conferencias, etc.
650 #6$aGranada (Provincia)$bSituación económica.
  650 #4$aGranada (Provincia)$xSituación económica.
700 10$aAlvarez Quintero$mJoaquín
  700 1#$aAlvarez Quintero, Joaquín.
700 11$aRivas$mManuel$etr.
  700 1#$aRivas, Manuel,$etr.
710 21$aInstituto Bibliográfico Hispánico$cMadrid$eed.
  710 2#$aInstituto Bibliográfico Hispánico (Madrid),$eed.
710 11$aEspaña$bMinisterio de Educación y Ciencia$bServicio de Publicaciones$eed.
  710 1#$aEspaña.$bMinisterio de Educación y Ciencia.$bServicio de Publicaciones,$eed.
711 21$aCongreso Nacional de Comunidades de Regantes$e1$d1964$cValencia.
  711 2#$aCongreso Nacional de Comunidades de Regantes$n(1 :$d1964 :$cValencia)
740 #0$aSinfonía cien.
  740 0#$aSinfonía cien.
740 #0$aSeñora Ama
  740 0#$aSeñora Ama.
800 1#$aMenéndez Pidal,$mRamón$edir.
  800 1#$aMenéndez Pidal, Ramón,$edir.
810 2#$aEscuela Nacional de Administración Pública$cAlcalá de Henares$pvol. 45.
  810 2#$aEscuela Nacional de Administración Pública (Alcalá de Henares) ;$vvol. 45.
811 2#$aCongreso Nacional de la Calidad$e1$d1972$cMadrid$pvol. 1.
  811 2#$aCongreso Nacional de la Calidad$n(1 :$d1972 :$cMadrid) ;$vvol. 1.
840 #3$aEl Hombre Nuevo$v54
  830 #3$aEl Hombre Nuevo ;$v54.
310 ##$aMensual
  500 ##$aCampo 310: Mensual
"""
EXAMPLES = [
    (line, becomes)
    for example in _EXAMPLES.strip().replace("\n  ", "\t").splitlines()
    for line, *becomes in [example.split("\t")]
]


def marc_of(*lines):
    return FORMAT.to_marc(record_from(*lines)).marc


@pytest.mark.parametrize(("line", "expected"), EXAMPLES)
def test_each_example_of_the_manual_finds_its_marc_21_home(line, expected):
    assert lines_from(marc_of(line)) == expected


def test_the_examples_give_marc_tools_nothing_to_complain_of(tmp_path):
    titled = [[line] if line[:3] == "245" else [line, "245 10$aObras"] for line, _ in EXAMPLES]
    records = [marc_of(*lines) for lines in titled]
    assert faults_of([*records, FORMAT.to_marc(BOOK).marc], tmp_path) == []


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("c19741968", "t19741968"),
        ("r19711970", "r19711970"),
        ("m19691971", "m19691971"),
        ("m19699999", "m19699999"),
        ("q19301940", "q19301940"),
        ("s1974    ", "s1974    "),
        ("n        ", "nuuuuuuuu"),
    ],
)
def test_each_type_of_date_keeps_its_meaning(dates, expected):
    assert marc_of(f"008 750205{dates}{FIXED[15:]}").value("008")[6:15] == expected


def test_country_and_content_codes_become_those_of_marc_21():
    marc = marc_of("008 750205s1974    ES bfs  fryh 1101  bgaox ")
    assert marc.value("008") == "750205s1974    sp bf  |ffry o101 |bglgod"
    assert marc.texts("500") == ["Incluye diapositivas"]


def test_a_book_makes_a_punctuated_card():
    description = describe(FORMAT.to_marc(FORMAT.public_part(BOOK)))
    card = make_card(description)
    assert card.heading == "Álvarez Quintero, Serafín, 1871-1938"
    assert card.body == (
        "El genio alegre : comedia en tres actos / Serafín y Joaquín Álvarez Quintero. -- "
        "6a ed. corr. y aum. -- Barcelona : Bruguera, 1974."
    )
    assert card.physical == "272 p. : il. ; 21 cm. -- (Colección Clásica Juvenil ; vol. 10)"
    assert description.filing_title.startswith("genio")
    assert description.subjects == ["Teatro español -- Siglo XX"]


def test_a_uniform_title_stays_in_240_under_an_author():
    marc = marc_of("100 1#$aRojas$mFernando de", "240 #3$aLa Celestina$lspa")
    assert "240 13$aLa Celestina.$lEspañol" in lines_from(marc)


def test_a_series_entry_takes_its_title_from_490_and_its_name_stays_searchable():
    record = record_from("490 1#$aHistoria de España. Vol. 7", "800 1#$aMenéndez Pidal$mRamón$p7")
    crosswalked = FORMAT.to_marc(record)
    assert "800 1#$aMenéndez Pidal, Ramón.$tHistoria de España ;$v7." in lines_from(
        crosswalked.marc
    )
    assert crosswalked.author_aliases == ("Menéndez Pidal, Ramón",)


def test_the_name_behind_a_pseudonym_is_searchable():
    record = record_from("100 1#$aSantander$mCarlos de$nseud. de Juan Lozano Rico")
    assert describe(FORMAT.to_marc(record)).hidden_authors == ["Juan Lozano Rico"]
