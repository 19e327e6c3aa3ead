"""What a person has said about a spreadsheet. It outranks every guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from catalog.files.tables.sheets import Sheet
from catalog.records.text import folded_phrase

# It stands for a cell about a person, in the file that an upload keeps and in rejected rows.
MASK = "[*****]"


@dataclass(frozen=True, slots=True)
class SheetChoices:
    """Tables and rows go by the `address` of their first cell."""

    tables: Mapping[str, str] = field(default_factory=dict)  # to a key of TABLE_KINDS
    rows: Mapping[str, str] = field(default_factory=dict)  # to a key of ROW_KINDS
    # What a table's name says of its books: "subject", "location", or blank for nothing.
    labels: Mapping[str, str] = field(default_factory=dict)
    invert_names: bool | None = None  # None until they are asked

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "SheetChoices":
        return cls(**(stored or {}))


def address(sheet: Sheet, row_number: int, column: int) -> str:
    return f"{sheet.name}!{xl_col_to_name(column)}{row_number}"


def column_key(heading: str) -> str:
    return folded_phrase(heading) or heading
