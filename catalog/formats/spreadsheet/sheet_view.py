"""A spreadsheet as the preview shows it, as JSON: its tables, columns and rows, each marked."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from catalog.files.tables.headings import PERSON_ROLES
from catalog.formats.spreadsheet.kinds import PERSONAL_KINDS, READ_KINDS
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.opening import mappable_columns

ROWS_A_PAGE = 100
_TABLES_SHOWN = 40
_FIRST_ROWS = 6
_MARKED_ROWS = 12
_LONGEST_CELL = 70


def sheet_view(layouts: list[Layout], only: str = "", page: int = 1) -> list[dict[str, Any]]:
    """Each table's first rows and those left out, or one page of the table whose key is `only`."""
    columns = mappable_columns(layouts)
    # A heading that several tables have is chosen once, in the first.
    unshown = {each.heading: at for at, each in enumerate(columns)}
    shown = [each for each in layouts if each.key == only] or layouts[:_TABLES_SHOWN]
    return [_table(each, unshown, page if each.key == only else 0) for each in shown]


def _table(layout: Layout, unshown: dict[str, int], page: int) -> dict[str, Any]:
    places = [
        at for at, each in enumerate(layout.columns) if each.typed_heading or each.values.fill
    ]
    is_mapped = layout.kind not in PERSONAL_KINDS
    masked = [each for each in layout.columns if each.values.is_masked]
    is_wanted = not layout.has_title or any(each.role not in PERSON_ROLES for each in masked)
    return {
        "key": layout.key,
        "place": layout.place,
        "name": layout.name,
        "kind": layout.kind,
        "is_read": layout.is_read,
        "is_hidden": layout.sheet.is_hidden,
        "label": layout.label.use,
        "count": len(layout.rows),
        "needs_the_file": bool(masked) and is_wanted and layout.kind in READ_KINDS,
        "heading_row": _heading_row(layout),
        "columns": [
            {
                "heading": layout.columns[at].heading,
                "role": layout.columns[at].role,
                "is_doubtful": layout.columns[at].is_doubtful,
                "number": unshown.pop(layout.columns[at].heading, None) if is_mapped else None,
            }
            for at in places
        ],
        "rows": [_row(layout, at, places) for at in _rows_shown(layout, page)],
    }


def _heading_row(layout: Layout) -> dict[str, Any] | None:
    if not (layout.region and layout.region.heading_rows):
        return None
    row = layout.region.heading_rows[-1]
    return {"key": layout.region.address(row), "number": row.number, "kind": "heading"}


def _rows_shown(layout: Layout, page: int) -> Sequence[int]:
    everything = range(len(layout.rows))
    if page:
        return everything[(page - 1) * ROWS_A_PAGE : page * ROWS_A_PAGE]
    marked = (at for at in everything if layout.rows[at].number in layout.row_kinds)
    first = _FIRST_ROWS if layout.is_read else 2
    return sorted({*everything[:first], *islice(marked, _MARKED_ROWS), *everything[-1:]})


def _row(layout: Layout, at: int, places: list[int]) -> dict[str, Any]:
    row = layout.rows[at]
    return {
        "key": layout.region.address(row) if layout.region else "",
        "number": row.number,
        "kind": layout.row_kinds.get(row.number, ("book",))[0],
        "cells": ["".join(row.cells[place : place + 1])[:_LONGEST_CELL] for place in places],
    }
