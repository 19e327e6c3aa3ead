import unicodedata

import pymarc
import pytest

from catalog.importing.opening import open_source
from catalog.records.record import Field
from tests.catalog.files.samples import Reading, read, refusal, written
from tests.shared_data import shared_file

pytestmark = pytest.mark.slow

FILES = [
    ("koha/BIB_500REG_1.mrc", "iso2709", "utf-8", 500, "cáscaras"),
    ("cepal-bariloche/fb.iso", "isis-iso", "cp850", 100, "período"),
    ("cepal-bariloche/fb.mst", "isis-master", "cp850", 100, "período"),
    ("cepal-abcd/biblo.mst", "isis-master", "cp1252", 224, "ción"),
    ("marc-abcd/marc.mst", "isis-master", "cp1252", 298, "ção"),
    ("lilacs/dblil.mst", "isis-master", "cp1252", 203, "Sistema Único"),
    ("ffi22/dubcore.mst", "isis-master", "utf-8", 5, "አ"),
    ("bibun-books/bibun.txt", "isis-id", "utf-8", 407, "Mecánica"),
    ("bibun-books/facet.xml", "marcxml", "utf-8", 348, "Mecánica"),
    ("bibun-serials/BIB_TODOS2.mrc", "iso2709", "utf-8", 3073, "ción"),
    ("bibun-serials/converted.mrc", "iso2709", "utf-8", 3073, "ción"),
    ("catalis/biblio.mst", "isis-master", "cp1252", 100, "ción"),
    ("cds/iso/cds.iso", "isis-iso", "cp850", 150, "Hollerw<ö=oe>ger"),
    ("cds/iso/cds-hash.iso", "isis-iso", "cp850", 150, "Problèmes"),
    ("cds/iso/cds-var.iso", "isis-iso", "cp850", 150, "Problèmes"),
    ("cds/shift6/CDS.id", "isis-id", "cp850", 150, "Problèmes"),
    ("cds/shift6/CDS.mst", "isis-master", "cp850", 150, "Problèmes"),
    ("cds/winisis/winisis-cds.mst", "isis-master", "cp850", 150, "Problèmes"),
    ("cds/ffi24/cds.mst", "isis-master", "cp850", 153, "Problèmes"),
    ("gpo/nbs_monograph.xml", "marcxml", "utf-8", 183, "SiO₂"),
    ("gpo/nbs_monograph_marc8.mrc", "iso2709", "marc-8", 183, "SiO₂"),
    ("gpo/nbs_monograph_utf8.mrc", "iso2709", "utf-8", 183, "SiO₂"),
    ("marc4j/brkrtest.mrc", "iso2709", "marc-8", 8, "Łódź"),
    ("marc4j/brkrtest_UTF8.mrc", "iso2709", "utf-8", 8, "Łódź"),
    ("marc4j/brkrtest.mrk", "mrk", "utf-8", 8, "Łódź"),
    ("marc4j/brkrtest.mrk8", "mrk", "utf-8", 8, "Łódź"),
    ("pymarc/marc.dat", "iso2709", "marc-8", 20, "Python"),
    ("pymarc/batch.xml", "marcxml", "utf-8", 2, "Charles"),
    ("pymarc/diacritic.dat", "iso2709", "utf-8", 1, "é"),
    ("pymarc/marc8.dat", "iso2709", "marc-8", 1, "à"),
    ("pymarc/utf8_with_leader_flag.dat", "iso2709", "utf-8", 1, "à"),
    ("pymarc/utf8_without_leader_flag.dat", "iso2709", "utf-8", 1, "à"),
]
MASTERS = [name for name, container, *_ in FILES if container == "isis-master"]


def records(name):
    return Reading(shared_file(name)).records


@pytest.mark.parametrize(("name", "container", "encoding", "count", "text"), FILES)
def test_a_real_file_gives_all_its_records_and_accents(name, container, encoding, count, text):
    reading = Reading(shared_file(name))
    assert (reading.source.container, reading.source.encoding) == (container, encoding)
    assert len(reading.records) == count
    assert set(reading.codes) <= {"mislabelled-encoding"}
    assert any(text in each.value for record in reading.records for each in record.fields)


@pytest.mark.parametrize(
    ("name", "count", "distinct"),
    [("gpo/bench.mrc.gz", 29_472, 27_828), ("pairs/records.jsonl.gz", 20_416, 18_976)],
)
def test_a_large_packed_file_gives_all_its_records(name, count, distinct):
    with open_source(shared_file(name)) as source:
        numbers = [each.record.value("001") for each in source.entries()]
    assert (len(numbers), len(set(numbers))) == (count, distinct)


@pytest.mark.parametrize(
    "names",
    [
        ["cepal-bariloche/fb.iso", "cepal-bariloche/fb.mst"],
        ["cds/iso/cds-hash.iso", "cds/shift6/CDS.id", "cds/shift6/CDS.mst"],
        ["cds/iso/cds.iso", "cds/iso/cds-var.iso"],
        ["gpo/nbs_monograph_marc8.mrc", "gpo/nbs_monograph_utf8.mrc"],
        [f"marc4j/brkrtest{end}" for end in (".mrc", "_UTF8.mrc", ".mrk", ".mrk8")],
        ["pymarc/marc8.dat", "pymarc/utf8_with_leader_flag.dat"],
    ],
)
def test_copies_of_one_base_give_the_same_records(names):
    first, *others = [[(each.leader, each.fields) for each in records(name)] for name in names]
    assert all(each == first for each in others)


def test_the_xml_copy_differs_only_where_the_marc8_copy_has_a_broken_escape():
    pairs = zip(
        records("gpo/nbs_monograph.xml"), records("gpo/nbs_monograph_marc8.mrc"), strict=True
    )
    (differing,) = [marc8 for xml, marc8 in pairs if xml != marc8]
    assert "1958 He¹ scale" in differing.text("245")


def test_utf8_marc_agrees_with_pymarc():
    def field(theirs):
        if theirs.is_control_field():
            return Field(theirs.tag, theirs.data)
        subfields = [(code, unicodedata.normalize("NFC", text)) for code, text in theirs.subfields]
        return Field.marc(theirs.tag, "".join(theirs.indicators), subfields)

    name = "koha/BIB_500REG_1.mrc"
    expected = [
        list(map(field, each)) for each in pymarc.MARCReader(shared_file(name).read_bytes())
    ]
    assert [each.fields for each in records(name)] == expected


@pytest.mark.parametrize("name", MASTERS)
def test_scanning_a_master_finds_what_its_xrf_does(name):
    assert read(shared_file(name).read_bytes()).records == records(name)


@pytest.mark.parametrize("name", MASTERS)
def test_an_isis_export_gives_back_the_fields_of_a_master(name):
    original = records(name)
    again = read(written("isis-iso", original, "utf-8")).records
    assert [each.fields for each in again] == [each.fields for each in original]


@pytest.mark.parametrize("name", ["marc21", "marcxml", "marc-json", "mrk"])
def test_a_marc_export_gives_back_a_koha_catalogue(name):
    original = records("koha/BIB_500REG_1.mrc")
    assert read(written(name, original)).records == original


@pytest.mark.parametrize("name", ["fdt/LIBRI.FDT", "marc-abcd/marc.fdt", "lilacs/dblil.fdt"])
def test_a_real_field_table_is_recognised(name):
    assert refusal(shared_file(name).read_bytes()).code == "only-field-table"
