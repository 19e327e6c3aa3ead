"""The fields other than Koha's 952 in which MARC systems keep their items."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from catalog.formats.marc21.copy_notes import notable_values, packed, unpacked
from catalog.records.copy import Copy, Status
from catalog.records.record import Field

_DATE_COLUMNS = ("acquired_on", "withdrawn_on")
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})-?(?P<month>[0-9]{2})-?(?P<day>[0-9]{2})")
_DAY_FIRST = re.compile(r"(?P<day>[0-9]{1,2})[-/](?P<month>[0-9]{1,2})[-/](?P<year>[0-9]{4})")


@dataclass(frozen=True)
class Layout:
    """`columns` gives each column of Copy its subfields; they are joined on reading.

    A column is written whole to its first subfield, except that a call number goes to the
    class ($h) and not to the prefix that precedes it.
    """

    tag: str
    columns: Mapping[str, str]
    telling_codes: str  # a field with none of these is not an item

    def holds_item(self, field: Field) -> bool:
        return field.tag == self.tag and bool(field.first(*self.telling_codes))

    def read(self, field: Field) -> Copy:
        """The codes in `extra` start with the tag (`859q`), so they never pass for Koha's."""
        values = {
            column: " ".join(text for code in codes for text in field.all(code))
            for column, codes in self.columns.items()
        }
        for column in values.keys() & _DATE_COLUMNS:
            values[column] = iso_date(values[column]) or values[column]
        taken = set("".join(self.columns.values()))
        extra = [(self.tag + code, text) for code, text in field.subfields if code not in taken]
        copy = unpacked(Copy(**values, extra=tuple(extra)))
        is_withdrawn = copy.withdrawn_on and copy.status == Status.AVAILABLE
        return replace(copy, status=Status.WITHDRAWN) if is_withdrawn else copy

    def write(self, copy: Copy) -> Field:
        unplaced = {
            column: text
            for column, text in notable_values(copy).items()
            if column not in self.columns
        }
        copy = replace(copy, private_note=packed(copy.private_note, unplaced))
        subfields = [
            ("h" if "h" in codes else codes[0], getattr(copy, column))
            for column, codes in self.columns.items()
        ]
        subfields += [(code[3:], text) for code, text in copy.extra if code[:-1] == self.tag]
        return Field.marc(self.tag, "  ", (each for each in subfields if each[1]))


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
        "call_number": "khi",
        "volume": "3v",
        "copy_number": "t",
        "collection": "b",
        "location": "l",
        "public_note": "zn",
        "withdrawn_on": "w",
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
