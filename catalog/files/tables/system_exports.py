"""Tells the text exports whose columns are fixed by the system that wrote them."""

import re

from catalog.files.tables.delimited import HEAD_BYTES, read_delimited
from catalog.files.tables.sheets import Row
from catalog.records.problems import ProblemError
from catalog.records.text import folded_phrase

ABIES_COLUMNS, SLIMS_COLUMNS = 50, 18
_ABIES_BARCODE = re.compile("[0-9]{5,7}[A-Z]")
_SLIMS_LISTS = ["authors", "topics", "item code"]
_SLIMS_LIST = re.compile("(?:<[^<>]*>)*")


def is_abies_report(head: bytes) -> bool:
    """With all its columns. A report of fewer is read like any sheet with no headings."""
    if head.count(b";") + head.count(b",") + head.count(b"\t") < ABIES_COLUMNS - 1:
        return False
    rows = [row.cells for row in _first_rows(head) if sum(map(bool, row.cells)) > 4]
    return bool(rows) and 2 * sum(map(is_abies_row, rows)) > len(rows)


def is_abies_row(cells: list[str]) -> bool:
    is_whole = ABIES_COLUMNS - 2 <= len(cells) <= ABIES_COLUMNS
    return (
        is_whole
        and (
            cells[36].lower() in ("true", "false", "verdadero", "falso")
            or _ABIES_BARCODE.fullmatch(cells[3]) is not None
        )
        and cells[10].isdecimal()
    )


def is_slims_export(head: bytes) -> bool:
    if b"gmd_name" not in head[:200] and not re.search(rb'>"?[,;\t]"?<', head):
        return False
    rows = [row.cells for row in _first_rows(head) if len(row.cells) > 2]
    return bool(rows) and (
        is_slims_heading(rows[0]) or 2 * sum(map(is_slims_row, rows)) > len(rows)
    )


def is_slims_heading(cells: list[str]) -> bool:
    names = [folded_phrase(each) for each in cells if each]
    return names[:2] == ["title", "gmd name"] and names[SLIMS_COLUMNS - 3 :] == _SLIMS_LISTS


def is_slims_row(cells: list[str]) -> bool:
    lists = cells[SLIMS_COLUMNS - 3 : SLIMS_COLUMNS]
    return bool(lists) and all(map(_SLIMS_LIST.fullmatch, lists)) and not any(cells[SLIMS_COLUMNS:])


def _first_rows(head: bytes) -> list[Row]:
    """The last may be cut."""
    try:
        rows = read_delimited(head[:HEAD_BYTES]).sheets[0].rows
    except ProblemError:
        return []
    return rows[:-1][:40] if len(head) > HEAD_BYTES else rows[:40]
