"""What a record says about its document, whatever format it is kept in."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from itertools import compress, starmap
from operator import attrgetter
from typing import Any, NamedTuple

# Raise this when a record gets another description; stored ones are then made again.
VERSION = 2
_NO_TITLE = re.compile(
    r"[\s.*_/?-]*|\[?(?:sin t[ií]tulo|sem t[ií]tulo|s[./] ?t)\.?\]?"
    r"|\[ejemplar del registro [^]]*\]",
    re.IGNORECASE,
)
SUBDIVISION = " -- "


class Name(NamedTuple):
    name: str
    kind: str = "person"  # person, body or meeting
    dates: str = ""
    role: str = ""


class Note(NamedTuple):
    tag: str
    text: str


class Series(NamedTuple):
    name: str
    statement: str  # with its numbering and subseries


class Resource(NamedTuple):
    """An 856 address as typed. It is not necessarily safe to link to."""

    address: str
    label: str = ""


class Relation(NamedTuple):
    kind: str  # a LinkKind
    title: str
    issn: str = ""


@dataclass(slots=True)
class Description:
    """Display text without ISBD's trailing marks. Cards, search and matching all read this."""

    title_proper: str = ""
    subtitle: str = ""
    part: str = ""  # number and name of a part or section
    medium: str = ""
    responsibility: str = ""
    filing_title: str = ""
    uniform_title: str = ""
    other_titles: list[str] = field(default_factory=list)
    authors: list[Name] = field(default_factory=list)
    has_main_author: bool = False  # the first of `authors` heads the card
    edition: str = ""
    imprint: str = ""
    places: list[str] = field(default_factory=list)
    publishers: list[str] = field(default_factory=list)
    year: int | None = None
    extent: str = ""
    physical: str = ""  # extent, illustrations, size and accompanying material
    series: list[Series] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    contents: list[str] = field(default_factory=list)
    summaries: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    isbns: list[str] = field(default_factory=list)
    issns: list[str] = field(default_factory=list)
    cancelled_isbns: list[str] = field(default_factory=list)  # 020 $z: mistyped, or another issue's
    numbers: list[str] = field(default_factory=list)  # LC, legal deposit, system and report numbers
    report_numbers: list[str] = field(default_factory=list)  # those that an issuing body gave
    languages: list[str] = field(default_factory=list)
    material: str = "book"
    online: bool = False  # the document itself is online, not merely linked
    call_number: list[str] = field(default_factory=list)  # class, then book number
    classes: list[str] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)
    source: str = ""  # the book or serial that an analytic is in
    relations: list[Relation] = field(default_factory=list)
    frequency: str = ""
    numbering: str = ""
    holdings: list[str] = field(default_factory=list)
    supplements: list[str] = field(default_factory=list)  # those held, as `holdings`
    indexes: list[str] = field(default_factory=list)
    # Searchable, but not shown.
    hidden_authors: list[str] = field(default_factory=list)
    hidden_titles: list[str] = field(default_factory=list)
    hidden_terms: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        if not (self.part or self.subtitle):
            return self.title_proper
        title = joined(". ", self.title_proper, self.part)
        mark = f" {self.subtitle[0]} " if self.subtitle.startswith((";", "=")) else " : "
        return joined(mark, title, self.bare_subtitle)

    @property
    def has_real_title(self) -> bool:
        """Not one that was supplied for lack of any."""
        return not _NO_TITLE.fullmatch(self.title)

    @property
    def bare_subtitle(self) -> str:
        """Without the leading mark of a second work or a parallel title."""
        return self.subtitle.lstrip(";= ")

    @property
    def main_author(self) -> Name | None:
        return self.authors[0] if self.has_main_author else None

    def to_json(self) -> dict[str, Any]:
        """Only what is set; named tuples become lists."""
        values = _values_of(self)
        stored = dict(compress(zip(_NAMES, values, strict=True), values))
        for name in _TUPLE_TYPES.keys() & stored.keys():
            stored[name] = list(map(list, stored[name]))
        return stored

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Description:
        if not _KNOWN.issuperset(stored):  # an earlier version's, until it is described again
            stored = {name: value for name, value in stored.items() if name in _KNOWN}
        description = cls(**stored)
        for name in _TUPLE_TYPES.keys() & stored.keys():
            setattr(description, name, list(starmap(_TUPLE_TYPES[name], stored[name])))
        return description


_NAMES = [each.name for each in fields(Description)]
_KNOWN = frozenset(_NAMES)
_values_of = attrgetter(*_NAMES)
_TUPLE_TYPES = {
    "authors": Name,
    "notes": Note,
    "series": Series,
    "resources": Resource,
    "relations": Relation,
}


def joined(separator: str, *parts: str) -> str:
    """Join the parts that are not blank, without doubling a full stop."""
    if not separator.startswith("."):
        return separator.join(filter(None, parts))
    text = ""
    for part in filter(None, parts):
        text = f"{text.removesuffix('.')}{separator}{part}" if text else part
    return text
