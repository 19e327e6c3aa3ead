from functools import cache

import pytest

from catalog.formats.bibun import FORMAT
from catalog.formats.common.copy_fields import lift_copies, restore_copies
from catalog.formats.registry import detect_format
from catalog.importing.opening import open_source
from tests.catalog.formats.bibun.samples import shown
from tests.catalog.formats.marc_tools import faults_of
from tests.shared_data import shared_file

SERIALS, BOOKS = "bibun-serials/BIB_TODOS2.mrc", "bibun-books/bibun.txt"


@cache
def real(name):
    with open_source(shared_file(name)) as source:
        return [entry.record for entry in source.entries()]


@pytest.mark.parametrize(("name", "syntax"), [(SERIALS, "marc"), (BOOKS, "isis")])
def test_a_real_base_is_detected(name, syntax):
    assert detect_format(real(name)[:200], syntax).format is FORMAT


@pytest.mark.parametrize(
    "name", ["cds/iso/cds.iso", "cepal-bariloche/fb.iso", "bibun-serials/converted.mrc"]
)
def test_other_bases_are_not_taken_for_bibun(name):
    assert FORMAT.likelihood(real(name)[:200], ()) < 0.3


@pytest.mark.parametrize(("name", "count"), [(SERIALS, 2386), (BOOKS, 407)])
def test_copies_are_lifted_and_put_back(name, count):
    lifted = [lift_copies(FORMAT, record) for record in real(name)]
    assert sum(len(each.copies) for each in lifted) >= count
    assert [restore_copies(FORMAT, *each) for each in lifted] == real(name)


def test_no_donor_or_price_of_the_real_books_is_shown():
    for record in real(BOOKS):
        public = repr(shown(record))
        assert not any(
            text in public for text in record.texts("083", "c", "d") + record.texts("095")
        )


@pytest.mark.parametrize("name", [SERIALS, BOOKS])
def test_marc_tools_find_only_the_spaced_initials_that_cataloguers_typed(name, tmp_path):
    faults = faults_of([FORMAT.to_marc(record).marc for record in real(name)[::5]], tmp_path)
    assert [fault for fault in faults if "initials" not in fault] == []
