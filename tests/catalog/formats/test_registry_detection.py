"""Detection holds on a few records of a base, and on bases kept less tidily than the samples."""

import re

import pytest

from catalog.formats.registry import detect_format
from catalog.records.card import make_card
from catalog.records.describe import describe
from catalog.records.record import Field
from tests.catalog.formats.bibes.examples import RECORDS as BIBES_RECORDS
from tests.catalog.formats.marc21.records import real_records

CEPAL_BASES = ["cepal-bariloche/fb.mst", "cepal-abcd/biblo.mst"]


def detected(records, syntax="isis"):
    return detect_format(records, syntax).format


def without(*tags):
    return lambda fields: [each for each in fields if each.tag not in tags]


def upper_case_codes(fields):
    return [Field(tag, re.sub(r"\^[a-z]", lambda m: m[0].upper(), value)) for tag, value in fields]


def with_own_fields(fields):
    return [*fields, *(Field(tag, "Cooperadora") for tag in ("200", "305", "410", "520", "901"))]


def changed(records, change):
    return [each.with_fields(change(each.fields)) for each in records]


def cards(format_, records):
    return [make_card(describe(format_.to_marc(format_.public_part(each)))) for each in records]


@pytest.mark.parametrize(
    ("name", "syntax", "code"),
    [
        ("koha/BIB_500REG_1.mrc", "marc", "marc21"),
        ("cepal-bariloche/fb.mst", "isis", "cepal"),
        ("cepal-abcd/biblo.mst", "isis", "cepal"),
        ("marc-abcd", "isis", "abcd"),
        ("catalis/biblio.mst", "isis", "catalis"),
        ("bibun-books/bibun.txt", "isis", "bibun"),
        ("lilacs/dblil.mst", "isis", "isis"),
        ("cds/iso/cds.iso", "isis", "isis"),
    ],
)
def test_the_first_record_or_five_in_a_row_tell_the_format(name, syntax, code):
    records = real_records(name)[:200]
    slices = [records[:1], *(records[at : at + 5] for at in range(0, len(records), 5))]
    assert {detected(each, syntax).code for each in slices} == {code}


@pytest.mark.parametrize("change", [without("001", "097"), upper_case_codes, with_own_fields])
def test_an_untidy_bibes_base_is_recognised_and_shows_the_same(change):
    records = changed(BIBES_RECORDS, change)
    format_ = detected(records)
    assert format_.code == "bibes"
    assert cards(format_, records) == cards(format_, BIBES_RECORDS)


@pytest.mark.parametrize("name", CEPAL_BASES)
@pytest.mark.parametrize(
    "change",
    [
        without("005"),
        without("006"),
        without("005", "006"),
        without("004", "005", "006"),
        upper_case_codes,
        with_own_fields,
    ],
)
def test_an_untidy_cepal_base_is_recognised(name, change):
    assert detected(changed(real_records(name), change)).code == "cepal"


@pytest.mark.parametrize("name", ["lilacs/dblil.mst", "cds/iso/cds.iso"])
def test_another_base_without_its_levels_is_not_taken_for_cepal(name):
    assert detected(changed(real_records(name), without("004", "005", "006"))).code == "isis"


def test_a_bibes_base_that_borrows_cepals_country_stays_bibes():
    records = changed(BIBES_RECORDS, lambda fields: [*fields, Field("040", "AR")])
    assert detected(records).code == "bibes"


@pytest.mark.parametrize("name", CEPAL_BASES)
@pytest.mark.parametrize("change", [upper_case_codes, with_own_fields])
def test_letter_case_and_own_fields_do_not_change_a_cepal_card(name, change):
    records = real_records(name)
    format_ = detected(records)
    assert cards(format_, changed(records, change)) == cards(format_, records)
