import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.ibermarc import FORMAT
from catalog.formats.registry import detect_format
from catalog.importing.opening import open_source
from catalog.records.copy import Copy, Status
from catalog.records.describe import describe
from catalog.records.record import Field, Record
from tests.catalog.formats.ibermarc.examples import BOOK, FIXED, lines_from, record_from
from tests.shared_data import shared_file

MARC_LEADER = "00000nam  2200000 i 4500"


def codes_of(*lines, **options):
    return [problem.code for problem in FORMAT.check(record_from(*lines, **options))]


def test_every_code_list_and_worksheet_tag_is_defined():
    definition = FORMAT.definition
    for field in definition.fields.values():
        for element in (*field.subfields, *field.indicators, *field.positions):
            assert not element.codes or element.codes in definition.codes
    assert set(definition.fields) - set(definition.worksheets["MONOGRAFIA"].tags) == {"830"}
    assert len(definition.fields["008"].default) == 40


def test_the_errata_give_name_subjects_a_subdivision():
    assert all(FORMAT.definition.fields[tag].subfield("x") for tag in ("600", "610", "611"))


def test_only_a_missing_title_blocks():
    problems = FORMAT.check(record_from("100 9#$aGil$mAna"))
    assert [(each.code, each.blocking) for each in problems] == [
        ("no-title", True),
        ("fixed-code", False),
        ("missing-field", False),
    ]


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["008 750205"], "fixed-length"),
        ([f"008 750205m{FIXED[7:]}"], "fixed-dates"),
        ([f"008 {FIXED[:18]}z{FIXED[19:]}"], "fixed-code"),
        ([f"008 {FIXED}", "041 1#$aengfre"], "language-order"),
        ([f"008 {FIXED}", "490 1#$aAustral"], "untraced-series"),
        ([f"008 {FIXED}", "100 1#$aGil", "110 2#$aCSIC"], "several-main-entries"),
    ],
)
def test_a_broken_rule_is_flagged(lines, code):
    assert codes_of("245 10$aObras", *lines) == [code]


def test_prices_and_local_fields_are_private():
    record = record_from("020 ##$a843760494X$c9 pts.", "350 ##$a9 pts.", "541 ##$aX", "990 ##$aX")
    assert lines_from(FORMAT.public_part(record)) == ["020 ##$a843760494X"]


def test_a_destroyed_record_starts_unpublished():
    assert FORMAT.starts_published(BOOK)
    assert not FORMAT.starts_published(Record(BOOK.fields, "00000dam  2200000   45  "))


def test_copies_go_out_and_come_back_in_952():
    fields = FORMAT.write_copies([Copy(inventory="540", call_number="860 ALV", status=Status.LOST)])
    (copy,) = FORMAT.read_copies(Record(fields))
    assert all(map(FORMAT.is_copy_field, fields))
    assert (copy.inventory, copy.call_number, copy.status) == ("540", "860 ALV", Status.LOST)


@pytest.mark.parametrize(
    "record",
    [
        BOOK,
        record_from(f"008 {FIXED}", "245 00$aAtlas"),
        record_from("100 1#$aGil$mAna", "245 10$aOlas", leader=MARC_LEADER),
    ],
)
def test_one_short_record_is_enough_to_detect_it(record):
    assert detect_format([record], "marc").format is FORMAT


@pytest.mark.parametrize(
    "lines",
    [
        ["008 950205s1994    sp a          000 0 spa  ", "021 ##$aM 1-1994", "650 #7$aArte"],
        ["008 950205s1994    esp           000 0 spa  ", "019 ##$aM 1-1994", "440 #0$aAustral"],
        ["008 950205s1994    ES            000 0 spa d", "100 1#$aGil, Ana"],
        ["700 12$aFalla, Manuel de.$tConcierto,$mclave"],
        [],
    ],
)
def test_spanish_marc_21_is_not_taken_for_it(lines):
    record = record_from(*lines, "245 10$aObras", leader=MARC_LEADER)
    assert FORMAT.likelihood([record], ()) == 0


def test_no_record_of_a_real_koha_export_is_taken_for_it():
    path = next(shared_file("koha").glob("*.mrc"))
    with open_source(path) as source:
        scores = {FORMAT.likelihood([entry.record], ()) for entry in source.entries()}
    assert scores == {0}


_TAGS = [*FORMAT.definition.fields, "017", "264", "520", "653", "730", "773", "856", "952"]
_PIECES = [*(f"\x1f{code}" for code in "abcdeklmnptvxz"), *"01 .;=(²ñ^", "1974", "El mar", FIXED]
_VALUES = st.lists(st.sampled_from(_PIECES), max_size=8).map("".join) | st.text(max_size=45)
_FIELDS = st.builds(Field, st.sampled_from(_TAGS), _VALUES)


@given(st.builds(Record, st.lists(_FIELDS, max_size=12), st.text(max_size=24)))
def test_no_method_raises_on_an_arbitrary_record(record):
    crosswalked = FORMAT.to_marc(FORMAT.public_part(record))
    describe(crosswalked)
    FORMAT.read_copies(record)
    assert all(map(str, FORMAT.check(record)))
    assert len(crosswalked.marc.value("008")) == 40
    assert len(FORMAT.from_marc(record).value("008")) == 40
    assert 0 <= FORMAT.likelihood([record], ()) <= 1
