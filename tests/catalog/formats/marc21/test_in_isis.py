import pytest
from hypothesis import given

from catalog.formats.abcd import FORMAT as ABCD
from catalog.formats.catalis import FORMAT as CATALIS
from catalog.records.copy import Copy, Status
from catalog.records.record import Record
from tests.catalog.formats.marc21.records import arbitrary_fields, isis, marc

both = pytest.mark.parametrize("format_", [CATALIS, ABCD], ids=lambda each: each.code)


@both
@given(arbitrary_fields)
def test_any_record_survives_the_editor_untouched_and_crosswalks_validly(format_, fields):
    record = Record(fields)
    if fields:
        assert format_.from_editable(format_.to_editable(record), record) == record
    crosswalked = format_.to_marc(format_.public_part(record)).marc
    assert (len(crosswalked.leader), len(crosswalked.value("008"))) == (24, 40)
    assert all(len(field.tag) == 3 and field.tag < "900" for field in crosswalked.fields)
    assert all(problem.render() for problem in format_.check(record))
    assert all(link.key for link in format_.links(record))
    copies = format_.read_copies(record)
    assert len(format_.write_copies(copies)) == len(copies)


@both
def test_private_text_is_hidden_in_the_stored_shape(format_):
    record = isis(
        "020 ##^a8525600199^CSECRET",
        "245 10^aTítulo",
        "561 0^aSECRET",
        "856 40^uhttps://example.org/^xSECRET",
        "909 ##^aSECRET",
        "991 SECRET",
        "1101 ^iSECRET",
    )
    assert format_.public_part(record) == isis(
        "020 ##^a8525600199", "245 10^aTítulo", "856 40^uhttps://example.org/"
    )


@both
def test_a_copy_loses_nothing_for_which_the_item_field_has_no_place(format_):
    copy = Copy(
        inventory="5",
        call_number="863 B7",
        item_type="BK",
        status=Status.WITHDRAWN,
        withdrawn_on="1996-09-09",
        withdrawal_reason="extravío",
        private_note="revisar",
    )
    assert format_.read_copies(Record(format_.write_copies([copy]))) == [copy]


@both
def test_a_caret_typed_in_the_editor_does_not_start_a_subfield(format_):
    stored = format_.from_editable(marc("245 00$ax^2"), Record())
    assert [code for code, _ in format_.to_editable(stored).first("245").subfields] == ["a"]
