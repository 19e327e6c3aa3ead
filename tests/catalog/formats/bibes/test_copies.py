import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.bibes import FORMAT
from catalog.formats.common.copy_fields import lift_copies, restore_copies
from catalog.records.copy import Copy, Status
from tests.catalog.formats.bibes.examples import RECORDS, typed


def test_the_provenance_letter_is_not_part_of_the_inventory():
    copies = FORMAT.read_copies(typed({2: "00152D%00153%00287 x"}))
    assert [(each.inventory, each.provenance) for each in copies] == [
        ("00152", "Donación"),
        ("00153", ""),
        ("00287", "X"),
    ]


def test_the_detail_gives_volume_and_copy_number():
    copies = FORMAT.read_copies(typed({2: "00540S^bvol 1%00541S^bvol 2, ej 2%00364^bEj. 1"}))
    assert [(each.volume, each.copy_number) for each in copies] == [
        ("vol 1", ""),
        ("vol 2", "2"),
        ("", "1"),
    ]


@pytest.mark.parametrize(
    "text", ["00596-19960803- deterioro", "596D-19960803-deterioro", "00596 - 1996-08-03 deterioro"]
)
def test_a_withdrawal_marks_the_copy_that_it_names(text):
    kept, gone = FORMAT.read_copies(typed({2: "00595%00596D", 92: text}))
    assert (kept.status, gone.status) == (Status.AVAILABLE, Status.WITHDRAWN)
    assert (gone.withdrawn_on, gone.withdrawal_reason) == ("1996-08-03", "deterioro")


def test_a_withdrawn_number_missing_from_field_2_is_still_a_copy():
    (copy,) = FORMAT.read_copies(typed({92: "02782-19960909-extravío"}))
    assert (copy.inventory, copy.status) == ("02782", Status.WITHDRAWN)


@pytest.mark.parametrize("text", ["se perdió en la mudanza", "19960909-extravío"])
def test_a_withdrawal_with_no_number_stays_in_the_record_and_is_flagged(text):
    content, copies, _ = lift_copies(FORMAT, typed({18: "Nada", 92: text}))
    assert (content.value("092"), copies) == (text, [])
    assert [each.tag for each in FORMAT.check(content)] == ["092"]


@pytest.mark.parametrize(
    "record", [*RECORDS, typed({92: "7-s/f%7-19960909-robo", 2: "152 d^Bej.1^zx", 18: "Nada"})]
)
def test_an_export_gives_back_the_fields_that_came_in(record):
    assert restore_copies(FORMAT, *lift_copies(FORMAT, record)).fields == record.fields


@given(
    inventory=st.from_regex(r"(A-)?[0-9]{1,5}", fullmatch=True),
    volume=st.sampled_from(["", "vol 2"]),
    copy_number=st.sampled_from(["", "3"]),
    withdrawn_on=st.sampled_from(["", "1996-09-09"]),
    reason=st.sampled_from(["", "extravío", "robo - denuncia 12"]),
)
def test_written_copies_read_back(inventory, volume, copy_number, withdrawn_on, reason):
    copy = Copy(
        inventory=inventory,
        volume=volume,
        copy_number=copy_number,
        status=Status.WITHDRAWN,
        withdrawn_on=withdrawn_on,
        withdrawal_reason=reason,
    )
    assert FORMAT.read_copies(typed({}).with_fields(FORMAT.write_copies([copy]))) == [copy]
