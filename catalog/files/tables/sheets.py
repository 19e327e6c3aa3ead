"""A spreadsheet as rows of text, whatever file it came from, and the limits on its size."""

import re
import unicodedata
from bisect import bisect_left
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from catalog.records.problems import Problem, ProblemError, gettext_noop

MAX_FILE_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_CELLS = 5_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 500
MAX_CELL_LENGTH = 32_767  # Excel's own limit

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u200b\ufeff\ud800-\udfff]")


class Row(NamedTuple):
    number: int  # as the spreadsheet program shows it
    cells: list[str]


@dataclass(slots=True)
class Sheet:
    name: str  # blank for a text file
    rows: list[Row]  # without the empty ones
    is_hidden: bool = False
    # Row number and column of each cell that is part of one merged downwards from above.
    merged: set[tuple[int, int]] = field(default_factory=set)

    def merge_down(self, first: int, last: int, column: int) -> None:
        """The cell in the row numbered `first` holds for each row down to `last`."""
        start, end = (bisect_left(self.rows, n, key=itemgetter(0)) for n in (first, last + 1))
        top, *below = self.rows[start:end] or [Row(0, [])]
        if top.number == first and any(top.cells[column : column + 1]):
            for row in below:
                row.cells[column] = top.cells[column]
                self.merged.add((row.number, column))

    def place(self, row: Row) -> str:
        return f"{row.number} ({self.name})" if self.name else str(row.number)


@dataclass(slots=True)
class Table:
    container: str
    encoding: str
    sheets: list[Sheet]
    problems: list[Problem] = field(default_factory=list)
    separator: str = ","  # of a text file
    hidden_sheets: list[Sheet] = field(default_factory=list)


def clean_cell(text: str) -> str:
    """Composed Unicode with single spaces. Line breaks stay, since they separate repeats."""
    if text.isprintable() and "  " not in text:
        return unicodedata.normalize("NFC", text.strip())
    lines = (" ".join(line.split()) for line in _INVISIBLE.sub("", text).splitlines())
    return unicodedata.normalize("NFC", "\n".join(filter(None, lines)))


def check_bytes(size: int, limit: int) -> None:
    if size > limit:
        raise ProblemError.of(
            "table-too-large",
            gettext_noop("The spreadsheet takes more than %(limit)s MB. Split it into parts."),
            limit=limit // 2**20,
        )


def too_many_cells() -> ProblemError:
    return ProblemError.of(
        "table-too-large",
        gettext_noop(
            "The spreadsheet has more than %(rows)s rows, %(columns)s columns or %(cells)s cells. "
            "Split it into parts, or delete stray cells far from the table."
        ),
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
        cells=MAX_CELLS,
    )
