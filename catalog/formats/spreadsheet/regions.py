"""Finds the tables of a sheet: side by side, one under another, with or without headings."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from catalog.files.tables.headings import (
    is_known,
    likely_role_of,
    personal_sign,
    role_of,
    unglued,
    vague_role_of,
)
from catalog.files.tables.sheets import Row, Sheet
from catalog.formats.common.personal_names import is_name
from catalog.formats.spreadsheet.choices import SheetChoices, address, column_key
from catalog.formats.spreadsheet.labels import named_kind
from catalog.records.problems import ProblemError, gettext_noop

MOST_TABLES = 2000
_ROWS_ABOVE_HEADINGS = 40
_ROWS_COMPARED = 50


@dataclass(slots=True)
class Region:
    """Its rows hold only its own cells, of which the first is in the column `left`."""

    sheet: Sheet
    left: int
    captions: list[Row] = field(default_factory=list)
    heading_rows: list[Row] = field(default_factory=list)  # none, one or two
    rows: list[Row] = field(default_factory=list)
    repeated_headings: list[Row] = field(default_factory=list)  # as on each page of a PDF

    @property
    def key(self) -> str:
        return self.address((self.heading_rows or self.rows)[0])

    def address(self, row: Row) -> str:
        return address(self.sheet, row.number, self.left)

    def headings(self) -> list[str]:
        if not self.heading_rows:
            return []
        cells = [" ".join(cell.split()) for cell in self.heading_rows[-1].cells]
        if len(self.heading_rows) == 2:
            cells = _stacked_headings(self.heading_rows[0].cells, cells)
        for at, heading in enumerate(cells):
            blank = next((n for n in (at + 1, at - 1) if cells[n : n + 1] == [""]), None)
            if blank is not None and heading and (pair := unglued(heading)):
                cells[min(at, blank)], cells[max(at, blank)] = pair
        return cells


def find_regions(sheet: Sheet, knows: Callable[[str], bool], choices: SheetChoices) -> list[Region]:
    """`knows` tells a heading that the person has given a role."""
    regions = []
    for left, right in _bands(sheet.rows):
        rows = _cut(sheet.rows, left, right)
        for region in _Finder(sheet, left, rows, knows, choices).regions():
            regions += _side_by_side(region)
    if len(regions) > MOST_TABLES:
        message = gettext_noop("A sheet has more than %(limit)s tables. Split it into parts.")
        raise ProblemError.of("table-too-large", message, limit=MOST_TABLES)
    return regions


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


class _Finder:
    """Cuts rows into tables, from top to bottom."""

    def __init__(
        self,
        sheet: Sheet,
        left: int,
        rows: list[Row],
        knows: Callable[[str], bool],
        choices: SheetChoices,
    ) -> None:
        self.rows, self.choices = rows, choices
        self.knows: Callable[[str], bool] = lambda cell: is_known(cell) or knows(cell)
        self.found = [Region(sheet, left)]

    def regions(self) -> list[Region]:
        first = self._first_headings()
        for at, row in enumerate(self.rows):
            current = self.found[-1]
            said = self.choices.rows.get(current.address(row)) if self.choices.rows else None
            if not said and self._is_second_row(current, row):
                current.heading_rows.append(row)
            elif said == "heading" if said else at == first or self._is_heading(at, strict=True):
                self._start(row)
            elif not said and current.rows and _names_people(row, current.rows[-1]):
                self.found.append(Region(current.sheet, current.left, [row]))
            else:
                current.rows.append(row)
        for region in self.found:
            if not (region.heading_rows or region.rows):
                region.rows, region.captions = region.captions, []
            while not region.heading_rows and _starts_with_caption(region.rows):
                region.captions.append(region.rows.pop(0))
        return [each for each in self.found if each.heading_rows or each.rows]

    def _start(self, heading: Row) -> None:
        current = self.found[-1]
        new = Region(current.sheet, current.left, [], [heading])
        if not current.heading_rows and not _holds_data(current.rows, heading):
            new.captions = [*current.captions, *current.rows]
            self.found.pop()
        elif not current.rows:
            new.captions = [*current.captions, *current.heading_rows]
            self.found.pop()
        else:
            above = _trailing_captions(current.rows)
            is_named = any(named_kind(filled(row)[0]) for row in (*above, *current.captions))
            if not is_named and any(_same(heading, each) for each in current.heading_rows):
                current.repeated_headings.append(heading)
                return
            new.captions = above
            del current.rows[len(current.rows) - len(above) :]
        if new.captions and _is_upper_row(new.captions[-1], heading):
            new.heading_rows.insert(0, new.captions.pop())
        self.found.append(new)

    def _is_second_row(self, current: Region, row: Row) -> bool:
        if current.rows or len(current.heading_rows) != 1:
            return False
        cells, [upper] = filled(row), current.heading_rows
        is_wordy = all(any(map(str.isalpha, cell)) and len(cell) < 30 for cell in cells)
        pairs = list(zip(upper.cells, row.cells, strict=False))
        titles = [below for above, below in pairs if above and likely_role_of(above) == "title"]
        lacks_title = bool(titles) and all(below in ("", *upper.cells) for below in titles)
        is_mostly_known = 2 * sum(map(self.knows, cells)) > len(cells)
        return (
            len(cells) > 1
            and is_wordy
            and (is_mostly_known or lacks_title)
            and _is_upper_row(upper, row)
        )

    def _first_headings(self) -> int | None:
        top = range(min(len(self.rows), _ROWS_ABOVE_HEADINGS))
        clear = next((at for at in top if self._is_heading(at, strict=False)), None)
        if clear is not None or not self.rows:
            return clear
        widths = [len(filled(self.rows[at])) for at in top]
        wide = next(at for at in top if widths[at] * 2 > max(widths))
        return wide if self._stands_out(wide) else None

    def _is_heading(self, at: int, *, strict: bool) -> bool:
        """Strictly among a table's rows, where a book may be called "Lengua" and be a "Libro"."""
        cells = filled(self.rows[at])
        numbers = sum(cell[0].isdigit() and not any(map(str.isalpha, cell)) for cell in cells)
        if numbers * 3 > len(cells) or (strict and (numbers or len(cells) < 2)):
            return False
        known = set(self._telling(at))
        has_title = any(role_of(cell) == "title" for cell in known)
        if not strict:
            return has_title or (len(known) > 1 and len(known) >= min(3, len(cells) / 2))
        is_personal = any(map(personal_sign, known))
        is_apart = at > 0 and self.rows[at].number - self.rows[at - 1].number > 1
        is_mostly_known = 4 * len(known) >= 3 * len(cells)
        is_telling = len(known) > 2 or is_personal or is_apart
        return len(known) > 1 and (has_title or (is_mostly_known and is_telling))

    def _telling(self, at: int) -> Iterator[str]:
        """The cells that are headings' words, and are not a value of the next rows too."""
        for place, cell in enumerate(self.rows[at].cells):
            if cell and self.knows(cell):
                below = self.rows[at + 1 : at + 4]
                same = (row for row in below if row.cells[place : place + 1] == [cell])
                if not any(
                    row.cells != self.rows[at].cells and not _has_title([row]) for row in same
                ):
                    yield cell

    def _stands_out(self, at: int) -> bool:
        """Whether a row of unknown words is unlike the rows under it, as headings are."""
        cells, below = self.rows[at].cells, self.rows[at + 1 : at + _ROWS_COMPARED]
        if any(_shape(cell) in ("number", "name") for cell in cells if cell):
            return False
        if any(self._telling(at)):
            return True
        is_terse = all(len(cell.split()) < 4 for cell in cells)
        for place, cell in enumerate(cells):
            shapes = [_shape(c) for row in below for c in row.cells[place : place + 1] if c]
            if cell and _shape(cell) == "words" and shapes:
                unlike = shapes.count("number") + shapes.count("name") * is_terse
                if unlike + shapes.count("code") * is_terse >= 0.5 * len(shapes):
                    return True
        return False


def _shape(cell: str) -> str:
    if not any(map(str.isalpha, cell)):
        return "number"
    return "name" if is_name(cell) else "code" if any(map(str.isdigit, cell)) else "words"


def _names_people(row: Row, above: Row) -> bool:
    cells = filled(row)
    return len(cells) == 1 < len(above.cells) and named_kind(cells[0]) in ("people", "loans")


def _holds_data(rows: list[Row], heading: Row) -> bool:
    """Whether the rows above a heading are a table, rather than its title and the school's name."""
    least = max(min(3, len(filled(heading))), 0.6 * len(filled(heading)), 2)
    wide = [row for row in rows if len(filled(row)) >= least]
    return bool(wide) and not (wide == rows[-1:] and _is_upper_row(rows[-1], heading))


def _starts_with_caption(rows: list[Row]) -> bool:
    is_wide_below = any(len(filled(row)) > 2 for row in rows[1:_ROWS_COMPARED])
    return is_wide_below and len(filled(rows[0])) == 1


def _trailing_captions(rows: list[Row]) -> list[Row]:
    """Up to three rows of one cell, after the last blank row."""
    captions: list[Row] = []
    for row in reversed(rows[max(1, len(rows) - 3) :]):
        if len(filled(row)) > 1 or (captions and captions[0].number - row.number > 1):
            break
        captions.insert(0, row)
    return captions


def _is_upper_row(upper: Row, lower: Row) -> bool:
    """Of two rows of headings, one leaves blank or repeats cells that the other fills."""
    pairs = list(zip(upper.cells, lower.cells, strict=False))
    leaves_gap = any(not above and below for above, below in pairs)
    alone = [above for above, below in pairs if above and below in ("", above)]
    is_next = lower.number - upper.number == 1
    # "Responsable: Marta" and "Año 2023" are the heading of the page.
    if any(re.search("[0-9]{4}|: *\\w", cell) for cell in upper.cells):
        return False
    has_groups = len(filled(upper)) > 1 and not any(map(str.isdecimal, filled(upper)))
    return (
        is_next
        and leaves_gap
        and (any(map(is_known, alone)) or (has_groups and any(map(is_known, filled(upper)))))
    )


def _stacked_headings(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    headings, group = [], ""
    for at in range(max(len(upper), len(lower))):
        above, below = ("".join(cells[at : at + 1]) for cells in (upper, lower))
        group = " ".join(above.split()) or (group if below else "")
        both = f"{group} {below}"
        if below in ("", above):
            headings.append(group)
            group = ""
        elif vague_role_of(below) == "copy_detail" and role_of(group) == "inventory":
            headings.append(group)  # "Desde", beside "Hasta"
        elif group and (role_of(both) or personal_sign(group) or not is_known(below)):
            headings.append(both)
        else:
            headings.append(below)
    return headings


def _same(row: Row, heading: Row) -> bool:
    pairs = [(a, b) for a, b in zip(row.cells, heading.cells, strict=False) if a and b]
    differing = [cell for cell, above in pairs if column_key(cell) != column_key(above)]
    return 2 * (len(pairs) - len(differing)) > len(filled(heading)) and not any(
        map(is_known, differing)
    )


def _cut(rows: list[Row], left: int, right: int | None) -> list[Row]:
    if not left and right is None:
        return rows
    return [Row(row.number, cells) for row in rows if any(cells := row.cells[left:right])]


def _bands(rows: list[Row]) -> list[tuple[int, int | None]]:
    """An empty column parts two tables if what is on its right stands alone."""
    used = {place for row in rows for place, cell in enumerate(row.cells) if cell}
    runs = [
        [*places] for is_used, places in groupby(range(max(used) + 1), used.__contains__) if is_used
    ]
    starts = [0]
    for run in runs[1:]:
        before = _cut(rows[:_ROWS_ABOVE_HEADINGS], starts[-1], run[0])
        if len(run) > 1 and _has_title(before):
            own = _cut(rows, run[0], run[-1] + 1)
            is_unbroken = own[-1].number - own[0].number < len(own) + 2
            is_small = is_unbroken and 2 < len(own) < 0.6 * len(rows)
            if is_small or _has_title(own[:_ROWS_ABOVE_HEADINGS]):
                starts.append(run[0])
    return list(zip(starts, [*starts[1:], None], strict=True))


def _has_title(rows: list[Row]) -> bool:
    return any(role_of(cell) == "title" for row in rows for cell in row.cells if cell)


def _side_by_side(region: Region) -> list[Region]:
    """With no empty column between them, the headings start again."""
    keys = [column_key(each) for each in region.headings()]
    first = next(filter(None, keys), "")
    starts = [at for at, key in enumerate(keys) if key and key == first]
    spans = list(pairwise([*starts, len(keys)]))
    if len(spans) < 2 or any(
        end - start < 2 or keys[start + 1] != keys[starts[0] + 1] for start, end in spans
    ):
        return [region]
    parts = (region.captions, region.heading_rows, region.rows, region.repeated_headings)
    return [
        Region(region.sheet, region.left + start, *(_cut(rows, start, end) for rows in parts))
        for start, end in [(0, spans[0][1]), *spans[1:]]
    ]
