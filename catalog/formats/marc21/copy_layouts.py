"""Reads and writes items in the layouts that item_layouts.toml lists."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from pathlib import Path

from catalog.formats.marc21.copy_notes import notable_values, packed, unpacked
from catalog.records.copy import Copy, Status, status_named
from catalog.records.description import joined
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record, Subfield
from catalog.records.text import folded_phrase

_DATE_COLUMNS = ("acquired_on", "withdrawn_on")
# A copy has one of each. A repeat is kept with the other subfields.
_SINGLE_COLUMNS = ("inventory", "barcode", "location")
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})-?(?P<month>[0-9]{2})-?(?P<day>[0-9]{2})")
_DAY_FIRST = re.compile(r"(?P<day>[0-9]{1,2})[-/](?P<month>[0-9]{1,2})[-/](?P<year>[0-9]{4})")
_CLASS_AND_MARK = re.compile(r"(.*?[0-9]\S*) +(\D.*)")
_WEIGHTS = {each.value: at for at, each in enumerate(Status)}
_EDITION_TAGS = ("020", "250", "260", "264", "300")


@dataclass(frozen=True)
class Layout:
    """One row of item_layouts.toml, which explains the attributes."""

    tag: str
    columns: Mapping[str, str]
    telling_codes: str
    formats: Sequence[str] = ()
    signs: str = ""
    patterns: Mapping[str, str] = field(default_factory=dict)
    statuses: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    editions: bool = False

    def holds_item(self, field: Field) -> bool:
        return (
            field.tag == self.tag
            and bool(field.first(*self.telling_codes))
            and (not self.signs or re.search(self.signs, _as_text(field), re.DOTALL) is not None)
        )

    def read(self, field: Field) -> Copy:
        """The codes in `extra` start with the tag (`859q`), so they never pass for Koha's."""
        values, rest = {}, field.subfields
        for column, codes in self.columns.items():
            own = [each for code in codes for each in rest if each[0] == code and each[1].strip()]
            own = own[:1] if column in _SINGLE_COLUMNS else own
            values[column] = " ".join(text.strip() for _, text in own)
            rest = [
                each
                for each in rest
                if each[0] not in codes or (each not in own and each[1].strip())
            ]
        for column, pattern in self.patterns.items():
            values[column] = (
                found[1].strip() if (found := re.search(pattern, _as_text(field))) else ""
            )
        for column in values.keys() & _DATE_COLUMNS:
            values[column] = iso_date(values[column]) or values[column]
        extra = tuple((self.tag + code, text) for code, text in rest)
        copy = unpacked(Copy(**values, status=self._status(rest), extra=extra))
        is_withdrawn = copy.withdrawn_on and copy.status == Status.AVAILABLE
        return replace(copy, status=Status.WITHDRAWN) if is_withdrawn else copy

    def read_all(self, record: Record) -> list[Copy]:
        editions = list(_editions(record)) if self.editions else []
        is_needed = len({name for at, name in editions if self.holds_item(record.fields[at])}) > 1
        names = dict(editions) if is_needed else {}
        copies = []
        for at, each in enumerate(record.fields):
            if self.holds_item(each):
                copy = self.read(each)
                copies.append(replace(copy, public_note=names[at]) if names else copy)
        return copies

    def write(self, copy: Copy) -> Field:
        """A value for which the layout has no place goes, labelled, in the private note."""
        extra = [(code[3:], text) for code, text in copy.extra if code[:-1] == self.tag]
        if self._status(extra) != copy.status:
            extra = [each for each in extra if self._status([each]) == Status.AVAILABLE]
            extra = self._saying(copy.status, extra)
        placed = {*self.columns, *self.patterns}
        if self._status(extra) == copy.status:
            placed.add("status")
        unplaced = {name: text for name, text in notable_values(copy).items() if name not in placed}
        copy = replace(copy, private_note=packed(copy.private_note, unplaced))
        subfields = [
            subfield
            for column, codes in self.columns.items()
            for subfield in _in_subfields(column, codes, getattr(copy, column))
        ]
        return Field.marc(self.tag, "  ", (each for each in (*subfields, *extra) if each[1]))

    def _status(self, subfields: Iterable[Subfield]) -> str:
        said = (
            _status_in(text, self.statuses[code])
            for code, text in subfields
            if code in self.statuses
        )
        return max(said, key=_WEIGHTS.__getitem__, default=Status.AVAILABLE)

    def _saying(self, status: str, extra: list[Subfield]) -> list[Subfield]:
        for code, meanings in self.statuses.items():
            for word, meaning in meanings.items():
                if meaning == status:
                    return [(code, word), *(each for each in extra if each[0] != code)]
        return extra


def iso_date(typed: str) -> str:
    """Blank unless the text is a whole, real date."""
    found = _YEAR_FIRST.fullmatch(typed) or _DAY_FIRST.fullmatch(typed)
    try:
        return date(*map(int, found.group("year", "month", "day"))).isoformat() if found else ""
    except ValueError:
        return ""


def _as_text(field: Field) -> str:
    return "".join(f"${code}{text.replace('$', '＄')}" for code, text in field.subfields)


def _status_in(text: str, meanings: Mapping[str, str]) -> str:
    """The system's longest word that the text has, or else the usual ones."""
    phrase = f" {folded_phrase(text[:200])} "
    for word in sorted(meanings, key=len, reverse=True):
        if f" {folded_phrase(word)} " in phrase:
            return meanings[word]
    return status_named(text) or Status.AVAILABLE


def _in_subfields(column: str, codes: str, text: str) -> list[Subfield]:
    """A call number goes whole to the class ($h) where there is one, and not to its prefix."""
    if column == "call_number" and codes == "mn" and (found := _CLASS_AND_MARK.fullmatch(text)):
        return list(zip(codes, found.groups(), strict=True))
    return [("h" if "h" in codes else codes[0], text)]


def _editions(record: Record) -> Iterator[tuple[int, str]]:
    """The place of each local field, with the edition that was described last before it."""
    edition, year, has_ended = "", "", False
    for at, each in enumerate(record.fields):
        if each.tag in _EDITION_TAGS:
            if has_ended:
                edition, year, has_ended = "", "", False
            edition = trimmed(each.first("a")) if each.tag == "250" else edition
            year = trimmed(each.first("c")) if each.tag in ("260", "264") else year
        elif each.tag >= "900":
            has_ended |= each.tag == "995"
            yield at, joined(", ", edition, year)


def _load() -> dict[str, Layout]:
    rows = tomllib.loads(Path(__file__).with_name("item_layouts.toml").read_text("utf-8"))
    return {name: Layout(telling_codes=row.pop("telling"), **row) for name, row in rows.items()}


LAYOUTS = _load()
HOLDINGS_852, CATALIS_859 = LAYOUTS["marc21_852"], LAYOUTS["catalis"]
INNOVATIVE_945, ABCD_900, ABCD_949 = LAYOUTS["innovative"], LAYOUTS["abcd"], LAYOUTS["abcd_949"]


@cache
def layouts_of(format_code: str) -> tuple[Layout, ...]:
    return tuple(each for each in LAYOUTS.values() if format_code in each.formats)


def layout_holding(field: Field, layouts: Iterable[Layout]) -> Layout | None:
    return next((each for each in layouts if each.holds_item(field)), None)


def read_first_layout(record: Record, layouts: Sequence[Layout]) -> list[Copy]:
    """Some systems list each item twice, as Aleph does in Z30 and 852, so only one tag counts."""
    items = [(layout, each) for each in record.fields if (layout := layout_holding(each, layouts))]
    if not items:
        return []
    first = min((layout for layout, _ in items), key=layouts.index)
    if first.editions:
        return first.read_all(record)
    return [layout.read(each) for layout, each in items if each.tag == first.tag]
