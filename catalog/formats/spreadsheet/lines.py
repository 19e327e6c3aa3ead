"""Turns a sheet's rows into values by role, resolving what typists and spreadsheets do to them."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.files.tables.guarding import guarded
from catalog.files.tables.sheets import MAX_CELL_LENGTH, Row
from catalog.formats.spreadsheet.dates import DATE_ROLES, is_month_first, read_date
from catalog.formats.spreadsheet.layout import Layout
from catalog.records.identifiers import is_valid_isbn, is_valid_issn
from catalog.records.problems import Problem, gettext_noop

_DITTO = re.compile(r"""["“”„〃»]{1,2}|''|´´|,,|-"-|[ií]dem\.?|[ií]d\.|ditto""", re.IGNORECASE)
_NOTHING = re.compile(
    r"[-–—?]+|s[/.] ?[adefn]\.?|n/[ad]|#n/[ad]|null|no tiene|sin (?:datos?|autor|isbn|n[uú]mero)",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:sub)?total(?:es| general| de \w+)?[\s:0-9]*", re.IGNORECASE)
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"([0-9]+)[.,]00?")
_GROUPED_YEAR = re.compile(r"([12])[., ]([0-9]{3})(?:[.,]00?)?")
_IDENTIFIERS = ("isbn", "inventory", "barcode", "control_number")
_NUMBERS = (*_IDENTIFIERS, "quantity", "year", "extent", "volume", "copy_number", "edition")
# What a ditto mark under the title also repeats, where the row leaves it blank.
_INHERITED = {"subtitle", "author", "forename", "corporate_author", "publisher", "year", "edition"}
_MESSAGES = {
    "row-without-title": gettext_noop(
        "Row %(row)s has no title. If it is another copy of the book above, write “ídem” there."
    ),
    "row-too-wide": gettext_noop(
        "Row %(row)s has more cells than there are headings. "
        "Put quotation marks around any text that holds the separator."
    ),
    "cell-too-long": gettext_noop("Row %(row)s has a cell of more than %(limit)s characters."),
    "digits-lost": gettext_noop(
        "Row %(row)s, “%(heading)s”: the spreadsheet rounded the number to %(value)s. "
        "Format the column as text and type it again."
    ),
    "row-bad-isbn": gettext_noop("Row %(row)s: “%(value)s” is not a valid ISBN; check its digits."),
    "row-bad-quantity": gettext_noop(
        "Row %(row)s: “%(value)s” is not a number of copies from 0 to %(limit)s, and was ignored."
    ),
    "quantity-mismatch": gettext_noop(
        "Row %(row)s says %(quantity)s copies but has %(count)s inventory numbers."
    ),
    "range-assumed": gettext_noop(
        "Row %(row)s: “%(value)s” was read as %(count)s inventory numbers. "
        "If it is a single number, add a column “Cantidad” with 1."
    ),
    "total-skipped": gettext_noop("Row %(row)s is a total and was not read."),
}


@dataclass(slots=True)
class Line:
    """One row. It is rejected if it has a blocking problem."""

    place: str
    row: Row
    values: dict[str, list[str]] = field(default_factory=dict)
    unmapped: list[tuple[str, str]] = field(default_factory=list)  # heading and text
    problems: list[Problem] = field(default_factory=list)

    @property
    def is_rejected(self) -> bool:
        return any(problem.blocking for problem in self.problems)

    @property
    def raw(self) -> bytes:
        text = io.StringIO()
        csv.writer(text).writerow(map(guarded, self.row.cells))
        return text.getvalue().encode()

    def text(self, role: str) -> str:
        return " ".join(self.values[role]).replace("\n", " ") if role in self.values else ""

    def flag(self, code: str, *, blocking: bool = False, **params: str | int) -> None:
        problem = Problem(code, _MESSAGES[code], {"row": self.place, **params}, blocking=blocking)
        self.problems.append(problem)


def read_lines(layout: Layout, problems: list[Problem]) -> Iterator[Line]:
    """`problems` receives those that concern no record."""
    month_first = is_month_first(layout, problems)
    above = [""] * len(layout.columns)
    book_above: dict[str, list[str]] = {}
    for row in layout.rows:
        line = Line(layout.sheet.place(row), row)
        is_same_book = False
        for place, (column, cell) in enumerate(zip(layout.columns, row.cells, strict=False)):
            if not cell:
                continue
            if above[place] and _DITTO.fullmatch(cell):
                cell = above[place]
                is_same_book |= column.role == "title"
            above[place] = cell
            if cell and not column.role:
                line.unmapped.append((column.heading, cell))
            elif cell and (column.role == "title" or not _NOTHING.fullmatch(cell)):
                _add(line, column.heading, column.role, cell, month_first)
        if is_same_book:
            line.values = book_above | line.values
        if "title" in line.values:
            book_above = {role: line.values[role] for role in _INHERITED & line.values.keys()}
        if _is_total(line):
            line.flag("total-skipped")
            problems.append(line.problems[-1])
            continue
        if any(row.cells[len(layout.header.cells) :]):
            line.flag("row-too-wide", blocking=True)
        elif max(map(len, row.cells)) > MAX_CELL_LENGTH:
            line.flag("cell-too-long", blocking=True, limit=MAX_CELL_LENGTH)
        elif "title" not in line.values:
            line.flag("row-without-title", blocking=True)
        yield line


def _is_total(line: Line) -> bool:
    first, *rest = filter(None, line.row.cells)
    is_book = "title" in line.values and line.text("title") != first
    return (
        bool(_TOTAL.fullmatch(first)) and not is_book and not any(map(str.isalpha, "".join(rest)))
    )


def _add(line: Line, heading: str, role: str, cell: str, month_first: bool) -> None:
    if role in _IDENTIFIERS and _EXPONENT.fullmatch(cell):
        # Many numbers round to the same text, so it must not identify anything.
        line.flag("digits-lost", heading=heading, value=cell)
        line.unmapped.append((heading, cell))
        return
    if role in _NUMBERS and (whole := _WHOLE_NUMBER.fullmatch(cell)):
        cell = whole[1]
    if (
        role == "isbn"
        and 7 <= len(cell) < 10
        and cell.isdecimal()
        and is_valid_isbn(cell.zfill(10))
    ):
        cell = cell.zfill(10)
    elif role == "year" and (grouped := _GROUPED_YEAR.fullmatch(cell)):
        cell = grouped[1] + grouped[2]
    elif role == "year" and (date := read_date(cell, month_first)):
        cell = str(date.year)
    elif role in DATE_ROLES and (date := read_date(cell, month_first)):
        cell = date.isoformat()
    if role == "isbn" and not (is_valid_isbn(cell) or (len(cell) < 10 and is_valid_issn(cell))):
        line.flag("row-bad-isbn", value=cell[:80])
    line.values.setdefault(role, []).append(cell)
