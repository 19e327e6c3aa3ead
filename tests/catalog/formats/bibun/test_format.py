import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.bibun import FORMAT, library_code
from catalog.formats.bibun.ccnur import ccnur_problems
from catalog.formats.bibun.container import in_isis_shape
from catalog.records.copy import Status
from catalog.records.links import Linked
from catalog.records.record import Field, Record
from tests.catalog.formats.bibun.samples import in_marc_file, marc_lines, shown, typed


def test_worksheets_and_code_lists_agree_with_the_fields():
    definition = FORMAT.definition
    assert {tag for each in definition.worksheets.values() for tag in each.tags} == set(
        definition.fields
    )
    for field in definition.fields.values():
        assert all(each.codes in ("", *definition.codes) for each in (field, *field.subfields))
        problems = FORMAT.check(typed(f"{field.tag} {field.example}"))
        assert [each for each in problems if each.code != "no-title"] == []


def test_one_short_record_is_recognised_and_look_alikes_are_not():
    assert FORMAT.likelihood([typed("36 ^tActa")], ()) >= 0.8
    assert FORMAT.likelihood([in_marc_file("036 $tActa")], ()) >= 0.8
    assert FORMAT.likelihood([typed("24 Techniques", "26 ^aParis", "30 ^ap. 211")], ()) < 0.3
    assert FORMAT.likelihood([in_marc_file("245 $aActa", "024 $a123")], ()) < 0.3


def test_a_record_in_a_marc_file_reads_as_it_did_in_isis():
    stored = in_marc_file("931 $a6", "933 $a2004", "050 $les", "050 $9[err3]fr", "076 $aaig")
    assert in_isis_shape(stored) == typed("1 6", "3 ^a2004", "50 es%fr", "76 aig")
    assert (FORMAT.control_number(stored), library_code(stored)) == ("00000006", "AIG")
    assert [field.tag for field in FORMAT.public_part(stored).fields] == [
        "931",
        "050",
        "050",
        "076",
    ]


@pytest.mark.parametrize(
    "record",
    [
        typed("36 ^tActa", *(f"{tag} SECRETO" for tag in (3, 4, 90, 91, 92, 94, 95, 999, 555))),
        typed("36 ^tActa", "856 ^aHTTP^dSECRETO^ESECRETO", "83 ^dDonación SECRETO"),
        typed("24 ^tLibro", "83 ^cCompra SECRETO", "77 Ing. SECRETO", "85 Lo tiene SECRETO"),
        in_marc_file("036 $tActa", "933 $aSECRETO", "856 $aHTTP$dSECRETO$9[err1]ESECRETO"),
    ],
)
def test_private_text_reaches_neither_readers_nor_public_marc_fields(record):
    assert "SECRETO" not in repr(FORMAT.public_part(record))
    assert {line[:3] for line in marc_lines(record) if "SECRETO" in line} <= {"541", "583"}


def test_only_a_missing_title_or_parent_blocks_a_record():
    def found(*fields):
        return [(each.code, each.tag, each.blocking) for each in FORMAT.check(typed(*fields))]

    assert found("7 REVISTA") == [("no-title", "036", True)]
    assert found("5 m") == [("no-title", "024", True)]
    assert found("5 X") == [("no-parent", "005", True)]
    assert found("5 X00000001") == []
    assert found("36 ^tActa", "80 ^d1924^v(?)") == [("unreadable-holdings", "080", False)]
    assert found("36 ^tActa", "1 12", "98 AVE13") == [("bad-control-code", "098", False)]


def test_copies_take_their_details_from_the_fields_beside_them():
    record = typed("5 X1", "77 00000589, 00000790", "78 T. 2 Ej. 3", "85 Sala", "83 ^dUNT", "95 $9")
    first, second = FORMAT.read_copies(record)
    assert (first.inventory, second.inventory) == ("00000589", "00000790")
    assert (first.volume, first.copy_number, first.status) == ("T. 2", "3", Status.REFERENCE)
    assert (first.provenance, first.price) == ("UNT", "$9")


@pytest.mark.parametrize("record", [typed("77 Cátedra de Física%12"), in_marc_file("077 $aP 98")])
def test_inventory_fields_are_written_back_as_they_came(record):
    copies = FORMAT.read_copies(record)
    assert FORMAT.write_copies(copies) == record.fields
    assert "Cátedra" not in copies[0].inventory


def test_one_field_may_list_several_related_titles():
    record = typed("57 ^tFusión de^tUna^iISSN 0003-4207 y^tOtra^iISSN 0001-5393")
    assert [(link.kind, link.key) for link in FORMAT.links(record)] == [
        ("merger_of", "0003-4207"),
        ("merger_of", "0001-5393"),
    ]


def test_an_access_number_that_leads_to_another_issn_is_not_trusted():
    record = typed("57 ^rcont. de^tActa^i0001-5393^m23")
    [link] = FORMAT.links(record)
    assert FORMAT.is_plausible_link(record, link, typed("15 0001-5393"))
    assert not FORMAT.is_plausible_link(record, link, typed("15 0302-4369"))


PIECES = [*"^\x1f<>/()-, X", "^t", "^d", "^r", "^a", "^m", "^u", "\x1f9", "1990", "[err1]", "de"]
VALUES = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=8).map("".join)
TAGS = st.sampled_from([*FORMAT.definition.fields, "931", "935"])


@given(st.lists(st.builds(Field, TAGS, VALUES), max_size=25).map(Record))
def test_no_record_is_too_odd_to_handle(record):
    linked = [Linked(link, record) for link in FORMAT.links(record)]
    assert shown(record, linked).material in ("serial", "book")
    assert len(FORMAT.to_marc(record).marc.value("008")) == 40
    assert all(map(str, FORMAT.check(record) + ccnur_problems(record)))
    assert 0 <= FORMAT.likelihood([record], ()) <= 1
    assert set(FORMAT.needs(record)) == set(FORMAT.definition.fields)
    assert len(FORMAT.write_copies(copies := FORMAT.read_copies(record))) == len(copies)
