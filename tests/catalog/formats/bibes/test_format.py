import pytest
from hypothesis import given

from catalog.formats.bibes import FORMAT, library_code
from catalog.formats.cepal import FORMAT as CEPAL
from catalog.records.record import Field
from tests.catalog.formats.bibes import examples
from tests.catalog.formats.bibes.examples import RECORDS, typed
from tests.catalog.formats.cepal.oddities import exercise, faulty_examples, odd_records


def test_the_nine_worksheets_show_defined_fields_and_total_shows_all():
    sheets = FORMAT.definition.worksheets
    assert " ".join(sheets) == "BIBES SEMI CONTE SERIE ANASE ANAM HIJOS MADRE TOTAL"
    assert {tag for each in sheets.values() for tag in each.tags} == set(FORMAT.definition.fields)
    assert set(sheets["TOTAL"].tags) == set(FORMAT.definition.fields)
    presets = {code: each.presets["006"] for code, each in sheets.items() if each.presets}
    assert presets == {"SERIE": "s", "ANASE": "as", "ANAM": "am"}


def test_each_fields_example_obeys_its_definition():
    assert faulty_examples(FORMAT) == []


def test_a_record_opens_on_the_sheet_that_suits_it():
    sheets = " ".join(map(FORMAT.worksheet_for, RECORDS))
    assert sheets == "MADRE HIJOS SERIE ANASE ANASE CONTE ANAM SEMI SEMI BIBES"


@pytest.mark.parametrize("record", RECORDS)
def test_an_example_breaks_no_rule_and_is_recognised_alone(record):
    assert FORMAT.check(record) == []
    assert FORMAT.likelihood([record], []) >= 0.8
    assert CEPAL.likelihood([record], []) < 0.3


@pytest.mark.parametrize(
    "holdings",
    [
        "1990 (1-2,4,6)%1992 (8)%1993 (11-14)",
        "1988, año 2 (1-3)%1990, año 4 (2-3)",
        "1991, vol 3 (10,12)%1991, vol 4 (13-15)%1992, vol 5 (16,18)",
        "1991 (10,12-15)%1992 (16,18)",
    ],
)
def test_the_manuals_holdings_are_understood(holdings):
    record = typed({6: "s", 30: "Zona educativa", 34: holdings})
    assert FORMAT.check(record) == []
    assert FORMAT.to_marc(record).marc.texts("866") == holdings.split("%")


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({138: "CELATS"}, "needs-field"),
        ({33: "mensual"}, "wrong-level"),
        ({6: "am"}, "no-source"),
        ({6: "as", 66: "3", 130: "Babel"}, "ignored-source"),
        ({66: "1", 100: "Nada", 101: "Nada"}, "two-descriptions"),
        ({80: "A%B%C%D"}, "many-headings"),
        ({118: "<El Sur"}, "unpaired-bracket"),
        ({6: "s", 34: "algunos números sueltos"}, "unread-holdings"),
    ],
)
def test_a_broken_rule_only_warns(fields, code):
    problems = FORMAT.check(typed({18: "Nada", **fields}))
    assert [(each.code, each.blocking) for each in problems] == [(code, False)]


def test_a_record_without_a_title_is_unusable():
    assert [each.blocking for each in FORMAT.check(typed({15: "Borges, Jorge Luis"}))] == [True]


def test_corporate_authors_are_indexed_word_by_word():
    assert FORMAT.techniques(examples.CORPORATE, Field("015", "")) == ("words",)
    assert FORMAT.techniques(examples.MOTHER, Field("015", "")) == ("subfields",)
    assert FORMAT.techniques(examples.MOTHER, Field("017", "")) == ("words",)


def test_notes_give_their_marked_terms_and_other_editions_give_nothing():
    assert FORMAT.techniques(examples.CORPORATE, Field("068", "")) == ("brackets",)
    child = examples.OTHER_EDITION
    assert not any(FORMAT.techniques(child, field) for field in child.fields)


@pytest.mark.parametrize("text", ["15-9", "15-9^nGab", "015 / 09", "Esc. 15 D.E. 9^n2"])
def test_field_1_names_school_and_district(text):
    code = library_code(typed({1: text}))
    assert (code.school, code.district, str(code)) == (15, 9, "15-9")


def test_field_1_may_name_no_school():
    assert library_code(typed({1: "LIBRO^n15-9"})) is None


@given(odd_records(FORMAT), odd_records(FORMAT))
def test_no_record_makes_a_method_raise(record, other):
    marc = exercise(FORMAT, record, other)
    assert all(field.value for field in FORMAT.from_marc(marc).fields)
