from collections import Counter
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.common.copy_fields import lift_copies
from catalog.formats.marc21 import FORMAT
from catalog.formats.worksheets.validation import check_against_definition
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.links import Link, LinkKind
from catalog.records.record import Record
from tests.catalog.formats.marc21.records import (
    BOOK,
    arbitrary_fields,
    lines_of,
    marc,
    real_records,
)

TITLE = "245 00$aTítulo"
NOW = datetime(2010, 3, 30, 10, 37, 31)


def stamped(record, is_new):
    return FORMAT.stamp(record, control_number="7", agency="AR-CdUFA", now=NOW, is_new=is_new)


def test_the_manuals_two_works_in_one_volume_are_sound_and_the_second_is_only_searchable():
    record = marc(
        "100 1#$aShakespeare, William,$d1564-1616.",
        "245 10$aOthello ;$bMacbeth /$cby William Shakespeare ; ed. by John F. Andrews.",
        "700 12$aShakespeare, William,$d1564-1616.$tMacbeth.",
        "740 02$aMacbeth.",
    )
    description = describe(FORMAT.to_marc(record))
    assert FORMAT.check(record) == []
    assert description.hidden_titles == ["Macbeth"]
    assert "Othello ; Macbeth" in str(make_card(description))


def test_the_nonfiling_indicator_files_the_quijote_under_i():
    record = marc("245 13$aEl ingenioso hidalgo Don Quijote de la Mancha /$cMiguel de Cervantes")
    assert describe(FORMAT.to_marc(record)).filing_title.startswith("ingenioso")


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["245 00$a $cNadie"], "no-title"),
        (["245 14$aEl ingenioso hidalgo"], "bad-nonfiling"),
        ([TITLE, TITLE], "repeated-field"),
        ([TITLE, "020 ##$a9789875840969"], "bad-isbn"),
        ([TITLE, "100 1#$aUno$aOtro"], "repeated-subfield"),
        ([TITLE, "100 9#$aUno"], "bad-indicator"),
        ([TITLE, "100 1#$aUno", "110 2#$aOtro"], "several-main-entries"),
        ([TITLE, "650 #4$xHistoria"], "missing-subfield"),
        ([TITLE, "500 sin subcampos"], "no-subfields"),
        ([TITLE, "008 100330s2007"], "bad-length"),
    ],
)
def test_a_fault_is_named_and_only_a_missing_title_blocks(lines, code):
    problems = FORMAT.check(marc(*lines))
    assert [(each.code, each.blocking) for each in problems] == [(code, code == "no-title")]


def test_a_real_koha_catalogue_is_recognised_and_has_three_faults():
    records = [lift_copies(FORMAT, each).content for each in real_records("koha/BIB_500REG_1.mrc")]
    found = Counter(problem.code for record in records for problem in FORMAT.check(record))
    assert FORMAT.likelihood(records, ()) >= 0.8
    assert found == {"missing-subfield": 1, "bad-indicator": 1, "bad-isbn": 1}


@pytest.mark.parametrize(
    "line",
    [
        "541 1#$aSECRET",
        "583 ##$kSECRET",
        "590 ##$aSECRET",
        "964 ##$aSECRET",
        "561 0#$aSECRET",
        "542 0#$dSECRET",
        "020 ##$a9702200105$cSECRET",
        "856 4#$uhttps://ana:SECRET@example.org/$xSECRET$kSECRET$lSECRET",
        "876 ##$a1$cSECRET$eSECRET",
        "880 ##$6541-01$aSECRET",
        "880 4#$6856-01$uhttps://example.org/$xSECRET",
    ],
)
def test_private_text_is_not_in_the_public_part(line):
    assert "SECRET" not in str(FORMAT.public_part(marc(TITLE, line)))


def test_unknown_tags_and_public_notes_stay_public():
    record = marc(TITLE, "693 ##$aTurbinas", "561 1#$aExlibris", "856 4#$umailto:a@example.org")
    assert FORMAT.public_part(record) == record


def test_a_record_that_koha_hid_starts_unpublished():
    assert not FORMAT.starts_published(marc(TITLE, "942 ##$n1"))
    assert FORMAT.starts_published(marc(TITLE, "942 ##$n0"))


def test_links_use_our_own_numbers_and_otherwise_the_issn():
    record = marc(
        "003 AR",
        "773 0#$tCiencia hoy.$w(OCoLC)5$w(AR)12",
        "785 07$w(OCoLC)12$x0749470X",
        "787 0#$tSin clave",
    )
    assert FORMAT.links(record) == [
        Link(LinkKind.HOST, "control_number", "12", "773", "Ciencia hoy"),
        Link(LinkKind.MERGED_INTO, "issn", "0749-470X", "785"),
    ]


@pytest.mark.parametrize(
    ("cited", "expected"), [("Rev. Mus. La Plata", True), ("", True), ("Revista de física", False)]
)
def test_a_link_is_plausible_when_its_title_is_the_targets(cited, expected):
    link = Link(LinkKind.HOST, "control_number", "1", "773", cited)
    target = marc("245 00$aRevista del Museo de La Plata")
    assert FORMAT.is_plausible_link(marc(), link, target) is expected


def test_a_new_record_gets_its_control_fields():
    fields = lines_of(stamped(marc(TITLE), is_new=True).fields)
    assert fields[:3] == ["001 7", "003 AR-CdUFA", "005 20100330103731.0"]
    assert fields[3].startswith("008 100330") and len(fields[3]) == 44
    assert fields[4] == "040   $aAR-CdUFA$bspa$cAR-CdUFA"


def test_a_copied_record_credits_its_source_and_names_us_once():
    once = stamped(marc("001 99", "003 DLC", "040 ##$aDLC$cDLC", TITLE), is_new=True)
    twice = stamped(once, is_new=False)
    assert lines_of(twice.all("001", "035", "040")) == [
        "001 7",
        "035   $a(DLC)99",
        "040   $aDLC$cDLC$dAR-CdUFA",
    ]
    assert (once.leader[5], twice.leader[5]) == ("n", "c")


def test_a_later_save_keeps_the_number_and_the_date_of_entry():
    record = marc("001 99", "003 X", "008 921125s1991    mx " + " " * 17 + "spa d", TITLE)
    assert stamped(record, is_new=False).all("001", "003", "008") == record.fields[:3]


@given(arbitrary_fields, st.sampled_from(["", "x", BOOK]))
def test_any_record_can_be_handled_and_the_fast_check_misses_nothing(fields, leader):
    record = Record(fields, leader)
    found = FORMAT.check(record)
    assert all(each in found for each in check_against_definition(record, FORMAT.definition, {}))
    public = FORMAT.public_part(record)
    assert not any(FORMAT.is_private(field.tag) for field in public.fields)
    assert FORMAT.worksheet_for(record) in FORMAT.definition.worksheets
    assert all(link.key for link in FORMAT.links(record))
    copies = FORMAT.read_copies(record)
    assert len(FORMAT.write_copies(copies)) == len(copies)
    assert stamped(record, is_new=True).value("005") == "20100330103731.0"
