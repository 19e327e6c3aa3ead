import pytest
from hypothesis import given

from catalog.files.source import TableField
from catalog.formats.bibes import FORMAT as BIBES
from catalog.formats.cepal import FORMAT
from catalog.records.record import Field
from tests.catalog.formats.bibes.examples import typed
from tests.catalog.formats.cepal.oddities import exercise, faulty_examples, odd_records


def test_the_total_worksheet_shows_every_field_once():
    assert sorted(FORMAT.definition.worksheets["total"].tags) == sorted(FORMAT.definition.fields)


def test_each_fields_example_obeys_its_definition():
    assert faulty_examples(FORMAT) == []


@pytest.mark.parametrize("code", ["m", "mc", "ms", "c", "s", "as", "am"])
def test_a_record_typed_on_a_worksheet_is_valid_recognised_and_reopens_there(code):
    sheet = FORMAT.definition.worksheets[code]
    titles = {tag: "Energía" for tag in ("012", "018", "025", "030") if tag in sheet.tags}
    record = typed({**sheet.presets, **titles})
    assert (FORMAT.worksheet_for(record), FORMAT.check(record)) == (code, [])
    assert FORMAT.likelihood([record], []) >= 0.8
    assert BIBES.likelihood([record], []) < 0.3


@pytest.mark.parametrize(
    "fields",
    [
        {1: "00016470", 5: "m", 6: "m", 24: "^tSteam power", 28: "^aCroft", 25: "Power series"},
        {2: "M", 3: "m", 13: "Elizaga, Juan", 15: "CELADE, Santiago", 18: "CL", 19: "Migraciones"},
        {2: "S", 3: "as", 4: "Elizaga, Juan", 9: "Migraciones", 12: "7-20", 30: "0303-1829"},
    ],
)
def test_bibun_and_docpal_are_neither_cepal_nor_bibes(fields):
    assert max(each.likelihood([typed(fields)], []) for each in (FORMAT, BIBES)) < 0.3


def test_a_field_table_with_other_meanings_makes_detection_unsure():
    record = typed({5: "m", 6: "m", 18: "Informe"})
    assert 0.3 < FORMAT.likelihood([record], [TableField("038", "Informacao Descritiva")]) < 0.8


@pytest.mark.parametrize(
    ("fields", "code", "blocking"),
    [
        ({6: "m"}, "no-title", True),
        ({6: "as", 12: "Nota"}, "no-source", False),
        ({6: "mc", 18: "Informe"}, "untitled-level", False),
        ({18: "Informe", 76: "<GAS> <LEÑA"}, "unpaired-bracket", False),
    ],
)
def test_a_broken_rule_is_reported(fields, code, blocking):
    assert [(each.code, each.blocking) for each in FORMAT.check(typed(fields))] == [
        (code, blocking)
    ]


def test_descriptors_are_indexed_with_or_without_brackets():
    assert FORMAT.techniques(typed({}), Field("076", "<GAS> <LEÑA>")) == ("brackets",)
    assert FORMAT.techniques(typed({}), Field("076", "Deuda externa")) == ("whole",)


@given(odd_records(FORMAT))
def test_no_record_makes_a_method_raise(record):
    assert len(exercise(FORMAT, record, record).leader) == 24
