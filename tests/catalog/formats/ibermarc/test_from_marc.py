import pytest

from catalog.formats.ibermarc import FORMAT
from tests.catalog.formats.ibermarc.examples import BOOK, lines_from, record_from

MARC_LEADER = "00000nam a2200000 i 4500"


def converted(*lines):
    return FORMAT.from_marc(record_from(*lines, leader=MARC_LEADER))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("017 ##$aM 15000-1975$bOficina", ["021 ##$aM 15000-1975"]),
        ("020 ##$a843760494X$q(rústica)", ["020 ##$a843760494X$brústica"]),
        ("041 1#$aglg$kger$hswe", ["041 1#$agaogerswe"]),
        ("041 1#$aspa$acat$heng", ["041 0#$aspacat", "500 ##$aLengua original: eng"]),
        ("100 1#$aDumas, Alexandre,$d1802-1870.", ["100 1#$aDumas$mAlexandre$d1802-1870"]),
        ("111 2#$aCongreso$n(5 :$d1968 :$cVigo)", ["111 2#$aCongreso$e5$d1968$cVigo"]),
        ("245 13$aEl mar :$bpoemas /$cAna Gil.", ["245 13$aEl mar$bpoemas$cAna Gil"]),
        ("264 #1$aLima :$bPeisa,$c2020.", ["260 0#$aLima$bPeisa$c2020"]),
        ("300 ##$a90 p. ;$c21 cm +$e1 mapa", ["300 ##$a90 p.$c21 cm$a1 mapa"]),
        ("520 ##$aUn viaje.", ["500 ##$aResumen: Un viaje."]),
        ("651 #0$aGranada$xHistoria$y1492.", ["650 #7$aGranada$bHistoria$b1492"]),
        ("700 12$aGil, Ana.$tOlas.", ["700 11$aGil$mAna", "740 #0$aOlas"]),
        ("773 0#$tNotas$gp. 3$w12", ["500 ##$aEn: Notas p. 3"]),
        ("830 #3$aEl Hombre Nuevo ;$v54.", ["840 #3$aEl Hombre Nuevo$v54"]),
    ],
)
def test_marc_21_fields_take_their_ibermarc_form(line, expected):
    assert lines_from(converted(line)) == expected


@pytest.mark.parametrize(
    "line",
    [
        "520 ##$aUn viaje: ida y vuelta.",
        "310 ##$aMensual",
        "362 0#$aVol. 1 (1990)-",
        "866 #0$a1990-",
        "500 ##$aResumen en inglés: p. 9.",
    ],
)
def test_a_field_that_travelled_as_a_note_comes_back_to_its_own_tag(line):
    assert line in lines_from(FORMAT.to_marc(converted(line)).marc)


def test_private_text_never_becomes_a_public_note():
    record = converted(
        "541 ##$aDonante", "590 ##$aOperador", "856 40$uhttp://a.example$kclave", "999 ##$c1"
    )
    assert lines_from(record) == ["500 ##$aEn línea: http://a.example"]


def test_fixed_data_takes_the_iso_country_and_the_older_codes():
    record = converted("008 200131t20201999nyuab  j bf  f101 0bjpn d")
    assert record.value("008") == "200131c20201999US ab    bh  1101  bjap  "


def test_a_record_without_008_is_dated_by_its_imprint_and_recognised_as_ibermarc():
    record = converted("245 00$aAtlas.", "260 ##$c[1984]")
    assert record.value("008")[6:15] == "s1984    "
    assert FORMAT.likelihood([record], ()) >= 0.8


def test_a_book_comes_back_from_marc_21_with_its_description():
    back = FORMAT.from_marc(FORMAT.to_marc(BOOK).marc)
    tags = ("001", "021", "080", "100", "245", "260", "300", "350", "700")
    assert back.all(*tags) == BOOK.all(*tags)
    assert FORMAT.check(back) == []
