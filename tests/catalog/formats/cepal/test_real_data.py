import pytest

from catalog.formats.bibes import FORMAT as BIBES
from catalog.formats.cepal import FORMAT
from catalog.formats.common.copy_fields import lift_copies, restore_copies
from catalog.importing.opening import open_source
from catalog.records.describe import describe
from tests.catalog.formats.marc_tools import faults_of
from tests.shared_data import shared_file

BARILOCHE, ABCD = "cepal-bariloche/fb.iso", "cepal-abcd/biblo.mst"


def read(name):
    with open_source(shared_file(name)) as source:
        return [entry.record for entry in source.entries() if entry.record], source.field_table


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [
        (BARILOCHE, 0.8, 1),
        (ABCD, 0.8, 1),
        ("lilacs/dblil.mst", 0.3, 0.7),
        ("cds/iso/cds.iso", 0, 0.2),
        ("bibun-books/bibun.txt", 0, 0.2),
        ("marc-abcd/marc.mst", 0, 0.2),
    ],
)
def test_only_cepal_bases_are_taken_for_cepal_and_none_for_bibes(name, least, most):
    records, field_table = read(name)
    for table in (field_table, []):
        assert least <= FORMAT.likelihood(records, table) <= most
        assert BIBES.likelihood(records, table) < 0.3


@pytest.mark.parametrize(
    ("name", "copies", "numbered", "untitled"), [(BARILOCHE, 107, 29, 0), (ABCD, 288, 287, 5)]
)
def test_a_base_gives_its_titles_and_copies_and_exports_unchanged(name, copies, numbered, untitled):
    records, _ = read(name)
    lifted = [lift_copies(FORMAT, record) for record in records]
    found = [copy for each in lifted for copy in each.copies]
    assert (len(found), sum(bool(copy.inventory) for copy in found)) == (copies, numbered)
    assert [restore_copies(FORMAT, *each) for each in lifted] == records
    assert sum(not describe(FORMAT.to_marc(each)).title for each in records) == untitled


@pytest.mark.parametrize("name", [BARILOCHE, ABCD])
def test_yaz_and_marclint_find_no_fault(name, tmp_path):
    built = [FORMAT.to_marc(record).marc for record in read(name)[0]]
    assert faults_of([marc for marc in built if marc.first("245")], tmp_path) == []
