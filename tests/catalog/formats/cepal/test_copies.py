from dataclasses import replace

from catalog.formats.cepal import FORMAT
from catalog.formats.common.copy_fields import lift_copies, restore_copies
from catalog.records.copy import Copy, Status
from tests.catalog.formats.bibes.examples import typed

CLASSIC = typed(
    {2: "00224428", 3: "AR-WEE: IDEE/465%AR-WEE: 04428", 5: "m", 9: "^aCompra^b6.70", 18: "Gas"}
)


def test_each_location_of_a_classic_record_is_a_copy():
    bought = Copy(branch="AR-WEE", provenance="Compra", price="6.70")
    assert FORMAT.read_copies(CLASSIC) == [
        replace(bought, inventory="00224428", call_number="04428"),
        replace(bought, call_number="IDEE/465"),
    ]


def test_several_numbers_share_a_single_call_number():
    copies = FORMAT.read_copies(typed({2: "12%13", 3: "333.79 B762", 18: "Gas"}))
    assert [(each.inventory, each.call_number) for each in copies] == [
        ("12", "333.79 B762"),
        ("13", "333.79 B762"),
    ]


def test_abcds_record_number_and_an_analytics_location_are_not_copies():
    assert FORMAT.read_copies(typed({2: "9", 3: "^a555^bU16", 18: "Estatuto"})) == []
    assert FORMAT.read_copies(typed({2: "9", 30: "SIC"})) == []
    assert FORMAT.read_copies(typed({2: "0009", 3: "H 12", 5: "s", 6: "as", 12: "Nota"})) == []


def test_field_101_keeps_supplier_and_operator_beside_its_columns():
    (copy,) = FORMAT.read_copies(typed({101: "^n5^l1^fCompra^p19950102^rElite^zgpm"}))
    assert (copy.inventory, copy.copy_number, copy.acquired_on) == ("5", "1", "1995-01-02")
    assert copy.extra == (("r", "Elite"), ("z", "gpm"))


def test_untouched_copies_add_no_field_to_an_export():
    assert restore_copies(FORMAT, *lift_copies(FORMAT, CLASSIC)).fields == CLASSIC.fields


def test_changed_copies_come_back_from_an_export():
    content, copies, layout = lift_copies(FORMAT, CLASSIC)
    gone = replace(copies[0], status=Status.WITHDRAWN, withdrawn_on="2020-03-01")
    changed = [gone, Copy(inventory="77"), Copy()]
    assert FORMAT.read_copies(restore_copies(FORMAT, content, changed, layout)) == changed
