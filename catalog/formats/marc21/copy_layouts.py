"""The fields other than Koha's 952 in which MARC systems keep their items."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from catalog.records.copy import Copy, Status
from catalog.records.record import Field, Subfield

_DATE_COLUMNS = ("acquired_on", "withdrawn_on")
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})-?(?P<month>[0-9]{2})-?(?P<day>[0-9]{2})")
_DAY_FIRST = re.compile(r"(?P<day>[0-9]{1,2})[-/](?P<month>[0-9]{1,2})[-/](?P<year>[0-9]{4})")


@dataclass(frozen=True)
class Layout:
    """`columns` gives each column of Copy its subfields; the first is the one written."""

    tag: str
    columns: Mapping[str, str]
    telling_codes: str  # a field with none of these is not an item

    def holds_item(self, field: Field) -> bool:
        return field.tag == self.tag and bool(field.first(*self.telling_codes))

    def read(self, field: Field) -> Copy:
        values = {column: " ".join(field.all(*codes)) for column, codes in self.columns.items()}
        for column in values.keys() & _DATE_COLUMNS:
            values[column] = iso_date(values[column]) or values[column]
        if values.get("withdrawn_on") or values.get("withdrawal_reason"):
            values["status"] = Status.WITHDRAWN
        return Copy(**values, extra=())

    def leftovers(self, field: Field) -> list[Subfield]:
        taken = set("".join(self.columns.values()))
        return [(code, text) for code, text in field.subfields if code not in taken]

    def write(self, copy: Copy, source: Field | None) -> tuple[list[Subfield], Copy]:
        """The subfields, and a copy that has only the values for which the layout has no place."""
        subfields = [
            (codes[0], text)
            for column, codes in self.columns.items()
            if (text := getattr(copy, column))
        ]
        unplaced = replace(copy, **dict.fromkeys(self.columns, ""), extra=())
        return subfields + (self.leftovers(source) if source else []), unplaced


def iso_date(typed: str) -> str:
    """Blank unless the text is a whole, real date."""
    found = _YEAR_FIRST.fullmatch(typed) or _DAY_FIRST.fullmatch(typed)
    try:
        return date(*map(int, found.group("year", "month", "day"))).isoformat() if found else ""
    except ValueError:
        return ""


HOLDINGS_852 = Layout(
    "852",
    {
        "inventory": "p",
        "call_number": "khijm",
        "volume": "3",
        "copy_number": "t",
        "branch": "b",
        "location": "c",
        "public_note": "z",
        "private_note": "x",
    },
    telling_codes="phj",
)
CATALIS_859 = Layout(
    "859",
    {
        "inventory": "p",
        "call_number": "hki",
        "volume": "3v",
        "copy_number": "t",
        "branch": "b",
        "location": "l",
        "public_note": "z",
        "provenance": "ds",
        "acquired_on": "y",
        "price": "c",
        "private_note": "x",
    },
    telling_codes="phi",
)
INNOVATIVE_945 = Layout(
    "945",
    {
        "inventory": "i",
        "call_number": "ab",
        "volume": "c",
        "copy_number": "g",
        "location": "l",
        "item_type": "t",
        "price": "p",
        "private_note": "nm",
    },
    telling_codes="i",
)
ABCD_900 = Layout(
    "900",
    {
        "inventory": "n",
        "volume": "m",
        "copy_number": "l",
        "location": "o",
        "provenance": "fr",
        "acquired_on": "p",
        "price": "q",
        "private_note": "k",
    },
    telling_codes="nlmo",
)
ABCD_949 = Layout(
    "949",
    {
        "inventory": "a",
        "branch": "b",
        "volume": "v",
        "copy_number": "e",
        "acquired_on": "y",
        "provenance": "c",
        "price": "p",
        "private_note": "x",
    },
    telling_codes="an",
)
