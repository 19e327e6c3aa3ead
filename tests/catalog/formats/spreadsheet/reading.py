"""Saves a table and reads it back."""

import io
from itertools import takewhile

import xlsxwriter

from catalog.formats.registry import get_format
from catalog.formats.spreadsheet.opening import open_table, table_columns
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe


def saved(folder, content):
    path = folder / "inventario"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def entries_of(folder, content, **options):
    return list(open_table(saved(folder, content), **options).entries())


def records_of(folder, content, **options):
    return [entry.record for entry in entries_of(folder, content, **options)]


def described(record):
    return describe(Crosswalked(record))


def codes(problems):
    return [problem.code for problem in problems]


def workbook(**sheets):
    """Each sheet is text with `;` between cells. `^` is a cell merged with the one above it.

    A name that starts with `_` is a hidden sheet's.
    """
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_numbers": False}) as made:
        for name, text in sheets.items():
            sheet = made.add_worksheet(name.strip("_").replace("_", " "))
            rows = [line.split(";") for line in text.split("\n")]
            for at, row in enumerate(rows):
                for column, cell in enumerate(row):
                    below = takewhile(
                        lambda cells, c=column: cells[c : c + 1] == ["^"], rows[at + 1 :]
                    )
                    if cell != "^" and (height := len(list(below))):
                        sheet.merge_range(at, column, at + height, column, "", None)
                    if cell not in ("", "^"):
                        sheet.write_string(at, column, cell)
            if name.startswith("_"):
                sheet.hide()
    return content.getvalue()


def copies_of(record):
    return get_format("marc21").read_copies(record)


def books_in(folder, content, **options):
    """Each title with its number of copies."""
    records = filter(None, records_of(folder, content, **options))
    return [(described(each).title, len(copies_of(each))) for each in records]


def roles_in(folder, content):
    return [each.role for each in table_columns(saved(folder, content))]
