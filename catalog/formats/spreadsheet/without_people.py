"""Writes a spreadsheet again with every cell about a person masked, for an upload to keep."""

import csv
import io
from collections.abc import Sequence

import xlsxwriter
from xlsxwriter.exceptions import XlsxWriterException

from catalog.files.tables.guarding import guarded
from catalog.files.tables.sheets import Sheet, Table
from catalog.formats.spreadsheet.choices import MASK
from catalog.formats.spreadsheet.kinds import PERSONAL_KINDS
from catalog.formats.spreadsheet.labels import named_kind
from catalog.formats.spreadsheet.layout import Layout

_LONGEST_SHEET_NAME = 31


def without_people(table: Table, layouts: Sequence[Layout]) -> bytes | None:
    """None if there is nothing to mask. It changes the cells of `table`."""
    if not sum(map(_mask, layouts)):
        return None
    return _as_text(table) if table.container == "csv" else _as_workbook(table)


def _mask(layout: Layout) -> int:
    """Returns how many cells it masked."""
    places, masked = layout.personal_places(), 0
    if not (places and layout.region):
        return 0
    numbers = {row.number for row in layout.rows}
    if layout.kind in PERSONAL_KINDS:
        numbers |= {
            row.number for row in layout.region.captions if not any(map(named_kind, row.cells))
        }
    for row in (each for each in layout.sheet.rows if each.number in numbers):
        for at in (layout.left + each for each in places):
            if at < len(row.cells) and row.cells[at] not in ("", MASK):
                row.cells[at], masked = MASK, masked + 1
    return masked


def _as_text(table: Table) -> bytes:
    """In its own encoding, so that choosing another still works."""
    text, written = io.StringIO(), 0
    text.write(f"sep={table.separator}\n")
    writer = csv.writer(text, delimiter=table.separator, lineterminator="\n")
    for row in table.sheets[0].rows:
        text.write("\n" * (row.number - written - 1))
        writer.writerow(guarded(cell).lstrip("\t") for cell in row.cells)
        written = row.number
    try:
        return text.getvalue().encode(table.encoding)
    except UnicodeError:
        return text.getvalue().encode("utf-8-sig")


def _as_workbook(table: Table) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "use_zip64": True}) as workbook:
        for sheet in (*table.sheets, *table.hidden_sheets):
            try:
                written = workbook.add_worksheet(sheet.name[:_LONGEST_SHEET_NAME])
            except XlsxWriterException:  # a name that only ODS allows
                written = workbook.add_worksheet()
            for (first, column), last in _merges(sheet).items():
                written.merge_range(first - 1, column, last - 1, column, "", None)
            for row in sheet.rows:
                for column, cell in enumerate(row.cells):
                    if cell and (row.number, column) not in sheet.merged:
                        # The space keeps it from being taken for XlsxWriter's own rich text.
                        written.write_string(
                            row.number - 1, column, cell + " " * cell.endswith("</r>")
                        )
            if sheet.is_hidden:
                written.hide()
    return content.getvalue()


def _merges(sheet: Sheet) -> dict[tuple[int, int], int]:
    """By its first row number and its column, the last row number of each merged cell."""
    merges, tops = {}, dict[int, int]()
    for row in sheet.rows if sheet.merged else ():
        for column in range(len(row.cells)):
            if (row.number, column) in sheet.merged:
                merges[tops[column], column] = row.number
            else:
                tops[column] = row.number
    return merges
