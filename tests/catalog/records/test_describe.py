from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Description
from catalog.records.record import Field, Record


def described(*fields):
    built = [Field.marc(tag, "  ", subfields.items()) for tag, subfields in fields]
    return describe(Crosswalked(Record(built, "00000nam a2200000 a 4500")))


def test_report_numbers_are_kept_apart_from_system_numbers_and_stay_searchable():
    description = described(("035", {"a": "(OCoLC)12"}), ("088", {"a": "IT-3", "z": "IT-2"}))
    assert description.report_numbers == ["IT-3"]
    assert description.numbers == ["(OCoLC)12", "IT-3"]
    assert Description.from_json(description.to_json()) == description
