"""Writes rows as CSV or XLSX so that text stays text in a spreadsheet program."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, BinaryIO

import xlsxwriter

from catalog.files.tables.guarding import guarded
from catalog.files.tables.sheets import MAX_CELL_LENGTH

Cell = str | int | float | None

ROWS_A_SHEET = 1_048_576
_CHUNK_CHARACTERS = 2**16
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\s]+")
_LARGEST_EXACT_NUMBER = 10**15


def csv_chunks(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    """UTF-8 with the byte-order mark that Excel needs in order to see it."""
    pending = io.StringIO()
    pending.write("\ufeff")
    writer = csv.writer(pending)
    for row in chain([headings], rows):
        writer.writerow(guarded(_writable(c)) if isinstance(c, str) else c for c in row)
        if pending.tell() >= _CHUNK_CHARACTERS:
            yield pending.getvalue().encode()
            pending.seek(0)
            pending.truncate()
    if pending.tell():
        yield pending.getvalue().encode()


def write_xlsx(
    target: BinaryIO, headings: Sequence[str], rows: Iterable[Sequence[Cell]], sheet_name: str
) -> None:
    """Rows past a sheet's capacity go on in another; text past a cell's ends in an ellipsis."""
    name = _NOT_IN_SHEET_NAMES.sub(" ", _writable(sheet_name))[:26].strip() or "Hoja"
    with xlsxwriter.Workbook(target, {"constant_memory": True, "use_zip64": True}) as workbook:
        as_text = workbook.add_format({"num_format": "@"})
        sheet, line = _add_sheet(workbook, name, headings), 0
        for row in rows:
            line += 1
            if line == ROWS_A_SHEET:
                number = len(workbook.worksheets()) + 1
                sheet, line = _add_sheet(workbook, f"{name} {number}", headings), 1
            for column, cell in enumerate(row):
                if isinstance(cell, int | float) and abs(cell) < _LARGEST_EXACT_NUMBER:
                    sheet.write_number(line, column, cell)
                elif cell:
                    _write_text(sheet, line, column, str(cell), as_text)


def _add_sheet(workbook: Any, name: str, headings: Sequence[str]) -> Any:
    sheet = workbook.add_worksheet(name)
    bold = workbook.add_format({"bold": True})
    sheet.freeze_panes(1, 0)
    for column, heading in enumerate(headings):
        sheet.set_column(column, column, max(18, min(len(heading) + 2, 50)))
        _write_text(sheet, 0, column, heading, bold)
    return sheet


def _write_text(sheet: Any, line: int, column: int, text: str, style: Any) -> None:
    text = _writable(text)
    if len(text) > MAX_CELL_LENGTH:
        text = text[: MAX_CELL_LENGTH - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich text, and write it unescaped.
        text = text[: MAX_CELL_LENGTH - 1] + " "
    sheet.write_string(line, column, text, style)


def _writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text)
