import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from catalog.files.tables.delimited import read_delimited
from catalog.files.tables.sheets import clean_cell
from catalog.files.tables.writing import csv_chunks, write_xlsx
from catalog.formats.marc21.copies import read_copies
from catalog.formats.spreadsheet.inventory_rows import HEADINGS, inventory_rows
from catalog.formats.spreadsheet.opening import open_table
from catalog.records.copy import Copy, Status
from catalog.records.description import Description, Name, Note, Series
from tests.catalog.formats.spreadsheet.reading import described, saved


def as_csv(headings, rows):
    return b"".join(csv_chunks(headings, rows))


def as_xlsx(headings, rows):
    target = io.BytesIO()
    write_xlsx(target, headings, iter(rows), "Libros: 2024/25")
    return target.getvalue()


def sheets_of(content):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names]


def test_csv_has_a_byte_order_mark_and_guards_what_excel_would_convert():
    content = as_csv(["a"], [["Muñoz", "0740748475", "00152", "=1+1", "1-2", "1994", 7, None]])
    assert content.decode() == "\ufeffa\r\nMuñoz,\t0740748475,\t00152,'=1+1,\t1-2,1994,7,\r\n"


cells = st.text("=+-@'\";,\n0 1añ", max_size=8).map(clean_cell)


@given(st.lists(st.tuples(cells, cells), max_size=5))
def test_csv_reads_back_as_the_same_text_and_holds_no_formula(pairs):
    rows = [["Nada", *pair] for pair in pairs]
    content = as_csv(["Título", "Autor", "ISBN"], rows)
    assert [row.cells for row in read_delimited(content).sheets[0].rows[1:]] == rows
    for row in csv.reader(io.StringIO(content.decode())):
        assert not any(re.search(r"(^\s*|;)[=+\-@]", cell) for cell in row)


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    row = ["0740748475", "00152", "=1+1", "http://example.org", "{=1}", 7]
    assert sheets_of(as_xlsx(list("abcdef"), [row])) == [[list("abcdef"), row]]


def test_xlsx_text_is_never_taken_for_markup():
    assert sheets_of(as_xlsx(["a"], [["<r>&\x01</r>"]]))[0][1][0].strip() == "<r>& </r>"


def test_rows_past_a_full_sheet_go_on_in_another(monkeypatch):
    monkeypatch.setattr("catalog.files.tables.writing.ROWS_A_SHEET", 3)
    assert sheets_of(as_xlsx(["a"], [[1], [2], [3]])) == [[["a"], [1], [2]], [["a"], [3]]]


BOOK = Description(
    title_proper="La vitamina C",
    subtitle="usos",
    responsibility="José Muñoz",
    filing_title="vitamina C : usos",
    authors=[Name("Muñoz, José", dates="1920-1990"), Name("Paz, Ana"), Name("Unesco", "body")],
    has_main_author=True,
    edition="2a ed.",
    imprint="Lima : Norma, 1994",
    places=["Lima"],
    publishers=["Norma"],
    year=1994,
    extent="90 p.",
    physical="90 p.",
    series=[Series("Salud", "Salud ; 3")],
    notes=[Note("500", "Con índice")],
    subjects=["Vitaminas -- Perú", "Salud"],
    isbns=["0740748475"],
    languages=["spa", "que"],
    call_number=["612.3", "M92"],
)
COPIES = [
    Copy("00152", "9900001", "612.3 M92", "v. 1", "2", Status.LOST, "Centro", "Sala", price="9,50"),
    Copy("120-125", "7", provenance="Donación", acquired_on="2019-03-02", private_note="=1+1"),
    Copy("9", "8", status=Status.WITHDRAWN, withdrawn_on="2020-01-02", withdrawal_reason="Roto"),
]


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_an_exported_inventory_imports_as_the_same_books_and_copies(tmp_path, write):
    rows = inventory_rows(BOOK, COPIES, "007")
    rows += inventory_rows(Description(title_proper="=1+1", material="map"), [], "8")
    source = open_table(saved(tmp_path, write(HEADINGS, rows)))
    book, bare = (entry.record for entry in source.entries())
    assert source.problems == []
    assert (book.value("001"), described(book)) == ("007", BOOK)
    assert inventory_rows(BOOK, read_copies(book), "007") == rows[:3]
    assert inventory_rows(described(bare), read_copies(bare), "8") == rows[3:]
