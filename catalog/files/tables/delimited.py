"""Reads CSV and its kin.

The csv module is not used: there, one quotation mark typed as a ditto mark or left open swallows
the rows that follow. Here a cell is quoted only if its closing mark ends it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from catalog.files.tables.decoding import decode
from catalog.files.tables.guarding import unguarded
from catalog.files.tables.headings import is_known, role_of
from catalog.files.tables.sheets import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    Row,
    Sheet,
    Table,
    clean_cell,
    too_many_cells,
)

HEAD_BYTES = 2**16
_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
_ISBN = re.compile("[-0-9Xx ]{10,17}")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Markup, JSON, MARCMaker, `i2id` text, ISO 2709 and ABCD's field tables.
_ANOTHER_KIND = re.compile(
    r'\s*(?:<[?!a-zA-Z]|\{|\[\s*[{\["]|=LDR|!ID |[0-9]{5}.{5}[0-9]{7}|[FHLT]\|[0-9]*\|)'
)


def read_delimited(data: bytes, encoding: str | None = None) -> Table:
    text, encoding, problems = decode(data, encoding)
    text, separator = _body_and_separator(text)
    rows: list[Row] = []
    cells = 0
    for row in _rows(text, separator):
        rows.append(row)
        cells += len(row.cells)
        if len(rows) > MAX_ROWS or cells > MAX_CELLS or any(row.cells[MAX_COLUMNS:]):
            raise too_many_cells()
    return Table("csv", encoding, [Sheet("", rows)], problems, separator)


def looks_delimited(head: bytes) -> bool:
    text = decode(head).text
    if _ANOTHER_KIND.match(text) or len(_BINARY.findall(text)) > 1 + len(text) / 100:
        return False
    has_title, _, regular, _ = _fit(*_body_and_separator(text))
    lines = text.splitlines()[:2]
    is_one_column = len(lines) > 1 and (is_known(lines[0]) or all(map(_ISBN.fullmatch, lines)))
    return has_title or is_one_column or regular >= max(2, min(40, len(text.split("\n"))) / 2)


def _body_and_separator(text: str) -> tuple[str, str]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := _DECLARED.match(text):
        return text[declared.end() :], declared[1]
    return text, max(_SEPARATORS, key=lambda separator: _fit(text, separator))


def _fit(text: str, separator: str) -> tuple[bool, int, int, int]:
    """Whether a title heading shows, how many headings, rows of the usual width, and that width."""
    rows = [row.cells for row in islice(_rows(text[:HEAD_BYTES], separator), 40)]
    roles = [{role_of(cell) for cell in cells[:MAX_COLUMNS]} - {""} for cells in rows]
    best = max(roles, key=len, default=set())
    if len(best) == 1 and "title" not in best:
        best = set()  # one word is as likely to be a value
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    width, regular = widths.most_common(1)[0] if widths else (1, 0)
    if best == {"title"} and len(rows[roles.index(best)]) == 1:
        # A single column: its commas belong to the titles.
        return True, 1, int(not regular), 1
    return "title" in best, len(best), regular, width


def _rows(text: str, separator: str) -> Iterator[Row]:
    mark = re.escape(separator)
    cell = re.compile(rf' *+"((?:[^"]++|"")*+)" *(?={mark}|\n|\Z)|([^{mark}\n]*+)')
    start = number = width = 0
    while start < len(text):
        number += 1
        end = _line_end(text, start)
        line = text[start:end]
        cells = line.split(separator, 2**14)
        if '"' in line:
            quoted, quoted_end = _quoted_cells(cell, text, start)
            # Two ditto marks look like a quoted cell, but one that spoils a row or swallows one.
            following = text[end + 1 : _line_end(text, end + 1)].split(separator, width)
            swallows = quoted_end > end and _is_ditto_row(following, width)
            is_ditto = _is_ditto_row(cells, width)
            if not (is_ditto and (swallows or len(quoted) != width)):
                cells, end = quoted, quoted_end
        start = end + 1
        if any(cells) and any(cells := [unguarded(clean_cell(each)) for each in cells]):
            width = max(width, len(cells))
            yield Row(number, cells)


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end


def _is_ditto_row(cells: list[str], width: int) -> bool:
    return len(cells) == width and all(each.strip() == '"' for each in cells if '"' in each)


def _quoted_cells(cell: re.Pattern[str], text: str, start: int) -> tuple[list[str], int]:
    cells = []
    while found := cell.match(text, start):
        cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
        start = found.end() + 1
        if text[start - 1 : start] in ("", "\n"):
            break
        if len(cells) > MAX_CELLS:
            raise too_many_cells()
    return cells, start - 1
