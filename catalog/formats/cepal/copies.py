"""Copies: ABCD's field 101, or else what a classic record says in fields 2 and 3.

Only 101 leaves the record. Fields 2 and 3 also identify and shelve the record itself, so they
stay, and copies that have changed since are written as 101, which then takes precedence.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from catalog.formats.cepal.levels import ANALYTIC, described_block
from catalog.formats.cepal.shelving import Shelfmark, has_abcd_layout, shelfmarks
from catalog.formats.common.isis_values import Occurrences, compact_date, iso_date, lead
from catalog.records.copy import Copy, Status
from catalog.records.record import Field, Record

_TAG = "101"
_COLUMNS = {
    "n": "inventory",
    "m": "volume",
    "l": "copy_number",
    "o": "location",
    "f": "provenance",
    "p": "acquired_on",
    "q": "price",
    "k": "private_note",
    # ABCD has no place for these.
    "s": "call_number",
    "t": "branch",
    "e": "status",
    "b": "withdrawn_on",
    "j": "withdrawal_reason",
}
_DATES = ("p", "b")
_SHARED_DIGITS = 4


def is_copy_field(field: Field) -> bool:
    return field.tag == _TAG and bool(field.all(*_COLUMNS))


def read_copies(record: Record) -> list[Copy]:
    listed = [_read_copy(field) for field in record.fields if is_copy_field(field)]
    return listed or _shelved_copies(record)


def write_copies(copies: Sequence[Copy]) -> list[Field]:
    return [_write_copy(copy) for copy in copies]


def _read_copy(field: Field) -> Copy:
    values: dict[str, Any] = {}
    extra = []
    for code, typed in field.subfields:
        column, text = _COLUMNS.get(code), typed.strip()
        if column and column not in values and (code != "e" or text in tuple(Status)):
            values[column] = iso_date(text) if code in _DATES else text
        elif text:
            extra.append((code, typed))
    return Copy(**values, extra=tuple(extra))


def _write_copy(copy: Copy) -> Field:
    subfields = [
        (code, compact_date(text) if code in _DATES else text)
        for code, column in _COLUMNS.items()
        if (text := str(getattr(copy, column))) and (code, text) != ("e", Status.AVAILABLE)
    ]
    uncoded = [each for each in copy.extra if not each[0]]
    coded = [each for each in copy.extra if each[0]]
    return Field.isis(_TAG, [*uncoded, *(subfields or [("e", Status.AVAILABLE)]), *coded])


def _shelved_copies(record: Record) -> list[Copy]:
    if has_abcd_layout(record) or described_block(Occurrences(record)) is ANALYTIC:
        return []
    marks, numbers = shelfmarks(record), record.texts("002")
    # With nothing else to go by, a lone unpadded number is ABCD's count of records.
    is_classic = record.first("005", "008") or len(numbers) > 1 or record.text("002")[:1] == "0"
    copies = [
        Copy(inventory=number, branch=mark.library, call_number=" ".join(mark.lines))
        for number, mark in _paired(numbers if is_classic else [], marks)
    ]
    acquisitions = [each for each in record.all("009") if each.first("a", "b")] or record.all("099")
    if len(acquisitions) == 1:
        acquisitions *= len(copies)
    for place, field in enumerate(acquisitions[: len(copies)]):
        copies[place] = replace(copies[place], provenance=lead(field), price=field.first("b"))
    return copies


def _paired(numbers: list[str], marks: list[Shelfmark]) -> list[tuple[str, Shelfmark]]:
    """Copy 00224428 stands at 04428. The rest pair in order, or share the only call number."""
    by_ending = {mark.lines[-1][-_SHARED_DIGITS:]: at for at, mark in enumerate(marks)}
    matched, unmatched = {}, []
    for number in numbers:
        at = by_ending.pop(number[-_SHARED_DIGITS:], None)
        if at is None:
            unmatched.append(number)
        else:
            matched[at] = number
    free = [mark for at, mark in enumerate(marks) if at not in matched]
    shared = marks[0] if len(marks) == 1 else Shelfmark("", ())
    return [
        *((number, marks[at]) for at, number in matched.items()),
        *((number or "", mark or shared) for number, mark in zip_longest(unmatched, free)),
    ]
