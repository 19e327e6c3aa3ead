"""Finds a sheet's row of headings and gives each column a role."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from xlsxwriter.utility import xl_col_to_name

from catalog.files.tables.headings import role_of, vague_role_of
from catalog.files.tables.sheets import Row, Sheet
from catalog.records.text import folded_phrase

_ROWS_ABOVE_HEADINGS = 40
_SAMPLES = 5


@dataclass(slots=True)
class Column:
    heading: str  # unique in its sheet; the column's letter where it has none
    role: str  # a key of COLUMN_ROLES, or blank for a column kept in private
    samples: list[str]


@dataclass(slots=True)
class Layout:
    sheet: Sheet
    header: Row
    rows: list[Row]
    columns: list[Column]

    @property
    def has_title(self) -> bool:
        return any(column.role == "title" for column in self.columns)


def find_layout(sheet: Sheet, chosen: Mapping[str, str]) -> Layout:
    """`chosen` maps headings to roles, and outranks the suggestions."""
    chosen = {_key(heading): role for heading, role in chosen.items()}
    start = _header_place(sheet, chosen)
    header = sheet.rows[start]
    rows = [row for row in sheet.rows[start + 1 :] if not _repeats(row, header)]
    columns = []
    for place, heading in enumerate(_headings(header, rows)):
        cells = (cell for row in rows[:1000] for cell in row.cells[place : place + 1] if cell)
        samples = list(islice(dict.fromkeys(cells), _SAMPLES))
        columns.append(Column(heading, chosen.get(_key(heading), role_of(heading)), samples))
    _settle_vague([each for each in columns if _key(each.heading) not in chosen], columns)
    return Layout(sheet, header, rows, columns)


def _key(heading: str) -> str:
    return folded_phrase(heading) or heading


def _header_place(sheet: Sheet, chosen: Mapping[str, str]) -> int:
    rows = [row.cells for row in sheet.rows[:_ROWS_ABOVE_HEADINGS]]
    filled = [sum(map(bool, cells)) for cells in rows]

    def merit(place: int) -> tuple[int, bool]:
        cells = [cell for cell in rows[place] if cell]
        roles = {chosen.get(_key(c)) or role_of(c) or vague_role_of(c) for c in cells} - {""}
        # One known word is as likely to be a sheet's title, or a value such as "Libro".
        if len(roles) == 1 and not any(role_of(cell) == "title" for cell in cells):
            return 0, False
        return len(roles), "title" in roles

    best = max(range(len(rows)), key=merit)
    if merit(best)[0]:
        return best
    return next(place for place, count in enumerate(filled) if count * 2 > max(filled))


def _repeats(row: Row, header: Row) -> bool:
    """Whether the headings come again, as at the top of each printed page."""
    pairs = zip(row.cells, header.cells, strict=False)
    same = sum(cell.casefold() == heading.casefold() for cell, heading in pairs if heading)
    return same * 2 > sum(map(bool, header.cells))


def _headings(header: Row, rows: list[Row]) -> list[str]:
    used = {place for row in (header, *rows) for place, cell in enumerate(row.cells) if cell}
    seen: Counter[str] = Counter()
    headings = []
    for place in range(min(max(used) + 1, len(header.cells))):
        heading = " ".join(header.cells[place].split()) or xl_col_to_name(place)
        seen[_key(heading)] += 1
        count = seen[_key(heading)]
        headings.append(heading if count == 1 else f"{heading} ({count})")
    return headings


def _settle_vague(open_columns: list[Column], columns: list[Column]) -> None:
    # Beside "Apellido del autor", "Nombre" is the rest of the name.
    phrases = [_key(column.heading) for column in columns]
    has_surname = any(re.fullmatch("(?!.*nombre).*(apellido|surname).*", p) for p in phrases)
    # "Registro" is likelier to be the inventory than "N°", and "Libro" the title than "Detalle".
    for column in sorted(open_columns, key=lambda each: len(each.heading) < 4):
        phrase = _key(column.heading)
        if has_surname and re.fullmatch("nombres?(?: del? autor)?", phrase):
            column.role = "forename"
        elif re.fullmatch("apellidos?|surname", phrase):
            column.role = "author"
        elif phrase == "ano" and column.samples and all(len(s) < 4 for s in column.samples):
            column.role = ""  # the school year that the book is for
        if column.role or not (role := vague_role_of(column.heading)):
            continue
        if role == "acquired_on" and all(re.fullmatch("[0-9]{4}", s) for s in column.samples):
            role = "year"
        counts_rows = column.samples == [str(n + 1) for n in range(len(column.samples))]
        if role == "inventory" and counts_rows and len(column.heading) < 4:
            continue
        if all(other.role != role for other in columns):
            column.role = role
