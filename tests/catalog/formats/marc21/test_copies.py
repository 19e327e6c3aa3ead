from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.marc21.copies import read_copies, write_copies
from catalog.records.copy import Copy, Status
from catalog.records.record import Record
from tests.catalog.formats.marc21.records import lines_of, marc, real_records


def test_every_real_koha_item_comes_back_with_the_same_subfields():
    records = real_records("koha/BIB_500REG_1.mrc")
    read = [field for record in records for field in record.all("952")]
    written = [field for record in records for field in write_copies(read_copies(record))]
    assert len(read) == 2425
    assert [sorted(each.subfields) for each in written] == [sorted(each.subfields) for each in read]


def test_the_manuals_item_fills_the_columns():
    [copy] = read_copies(marc("952 ##$aMFO$d2009-11-03$g63.00$o7.01 M379$p024836$tej. 1"))
    assert (copy.inventory, copy.call_number, copy.price) == ("024836", "7.01 M379", "63.00")
    assert (copy.branch, copy.acquired_on, copy.copy_number) == ("MFO", "2009-11-03", "ej. 1")


@pytest.mark.parametrize("subfields", ["$i5", "$i5$p5", "$i5$p900", "$p5"])
def test_the_inventory_number_goes_back_where_it_came_from(subfields):
    record = marc(f"952 ##{subfields}")
    [copy] = read_copies(record)
    assert copy.inventory == "5"
    assert write_copies([copy]) == record.fields


@pytest.mark.parametrize("status", Status)
def test_a_changed_status_overrides_the_imported_flags(status):
    [copy] = read_copies(marc("952 ##$04$11$43$71$p5"))
    [again] = read_copies(Record(write_copies([replace(copy, status=status)])))
    assert again.status == status


_TEXT = st.text("abc 19-/ñ", max_size=10).map(str.strip)
_FREE_COLUMNS = (
    "call_number volume branch provenance acquired_on price private_note "
    "withdrawn_on withdrawal_reason"
)


@given(
    st.builds(Copy, status=st.sampled_from(Status), **dict.fromkeys(_FREE_COLUMNS.split(), _TEXT))
)
def test_a_copy_from_another_format_loses_nothing(copy):
    copy = replace(copy, inventory="02782", barcode="02782")
    [again] = read_copies(Record(write_copies([copy])))
    assert replace(again, extra=()) == copy


def test_what_koha_would_refuse_goes_to_the_private_note():
    copy = Copy(inventory="1", price="20 pesos", acquired_on="1996")
    assert lines_of(write_copies([copy], branch="ESC", item_type="BK")) == [
        "952   $aESC$bESC$p1$xFecha de adquisición: 1996 | Precio de compra: 20 pesos$yBK"
    ]


@pytest.mark.parametrize("line", ["852 ##$h863$iB7$p5", "859 ##$p5$iB7$h863", "945 ##$a863$bB7$i5"])
def test_other_item_fields_are_read_when_there_is_no_952(line):
    assert read_copies(marc(line)) == [Copy(inventory="5", call_number="863 B7")]
    assert [copy.inventory for copy in read_copies(marc(line, "952 ##$p6"))] == ["6"]


def test_an_operators_945_is_neither_an_item_nor_a_call_number():
    assert read_copies(marc("945 ##$asa$d2010-02-23", "852 ##$xpattern")) == []
    assert read_copies(marc("945 ##$a23$d2010-02-23", "952 ##$p5"))[0].call_number == ""


@pytest.mark.parametrize("line", ["942 ##$h863$iB7", "945 ##$a863 B7"])
def test_a_call_number_in_a_private_field_reaches_the_copies_that_have_none(line):
    copies = read_copies(marc(line, "952 ##$p5", "952 ##$oR 1$p6"))
    assert [copy.call_number for copy in copies] == ["863 B7", "R 1"]
