from dataclasses import replace

import pytest

from catalog.files.isis.field_table import read_field_table
from catalog.files.source import TableField
from tests.catalog.files.samples import ISIS_BOOKS, MASTER_LAYOUTS, master, read, refusal

NUMBERED = [replace(each, mfn=mfn) for mfn, each in enumerate(ISIS_BOOKS, 1)]
MST, XRF = master(enumerate(ISIS_BOOKS, 1))
CLASSIC_TABLE = f"W:LIBRI\r\n***\r\n{'Título 2':30}{'ab':20}24 500 0 1\r\n".encode("cp850")


@pytest.mark.parametrize("shift", [0, 3, 6])
@pytest.mark.parametrize("layout", MASTER_LAYOUTS)
@pytest.mark.parametrize("has_xrf", [True, False])
def test_a_master_gives_the_last_version_of_each_live_record(layout, shift, has_xrf):
    versions = [(1, ISIS_BOOKS[2]), (4, ISIS_BOOKS[0]), *enumerate(ISIS_BOOKS, 1)]
    mst, xrf = master(versions, layout, shift, deleted=[4])
    reading = read(mst, "base.mst", {"BASE.XRF": xrf} if has_xrf else {})
    assert reading.records == NUMBERED
    assert reading.codes == ([] if has_xrf else ["no-xrf"])


def test_the_xrf_may_be_named_instead_of_the_master():
    assert read(XRF, "base.xrf", {"base.MST": MST}).records == NUMBERED
    assert refusal(XRF, "base.xrf").code == "only-xrf"


@pytest.mark.parametrize("xrf", [b"", master(enumerate(ISIS_BOOKS[::-1], 1), "aligned")[1]])
def test_an_xrf_that_does_not_fit_is_set_aside(xrf):
    reading = read(MST, "base.mst", {"base.xrf": xrf})
    assert (reading.records, reading.codes) == (NUMBERED, ["wrong-xrf"])


def test_a_cut_off_master_reports_each_record_that_it_lacks():
    reading = read(MST[:300], "base.mst", {"base.xrf": XRF})
    assert reading.records == NUMBERED[:1]
    assert reading.codes == ["cut-off", "damaged-record"]


def test_the_field_table_beside_a_base_names_its_fields():
    reading = read(MST, "base.mst", {"base.xrf": XRF, "Base.FDT": CLASSIC_TABLE})
    assert reading.source.field_table == [
        TableField("024", "Título 2", True, (("a", ""), ("b", "")))
    ]


def test_an_abcd_table_names_subfields_too():
    table = "H||Datos|0|0|||||\nT|20|Edición|0|1|ab||X|\nS||Número|0|0|a||X|\n"
    assert read_field_table(table.encode("cp1252")) == [
        TableField("020", "Edición", True, (("a", "Número"), ("b", "")))
    ]


def test_a_lone_field_table_is_said_to_hold_no_records():
    assert "holds no records" in str(refusal(CLASSIC_TABLE))


@pytest.mark.parametrize("encoding", ["cp850", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_i2id_text_gives_the_same_records_as_the_master(encoding, line_end):
    lines = [
        line
        for each in NUMBERED
        for line in (f"!ID {each.mfn:06}", *(f"!v{tag}!{text}" for tag, text in each.fields), "")
    ]
    reading = read(line_end.join(lines).encode(encoding))
    assert (reading.records, reading.source.container) == (NUMBERED, "isis-id")


def test_a_bad_line_of_i2id_text_rejects_only_its_record():
    reading = read(b"!ID 1\n!v1x!a\n!ID 2\n!v001!two\nlines\n")
    assert [each.value("001") for each in reading.records] == ["two\nlines"]
    assert reading.codes == ["not-a-field"]
