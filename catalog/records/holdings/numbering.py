"""The numbering inside a holdings statement: spans such as `1058-64`, and lists of issues."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from catalog.records.text import fold

Unit = Literal["number", "month", "season"]

# One value or a range; either end may be double, as in `1959/60-67/68`.
SPAN = r"[0-9]{1,6}(?:/[0-9]{1,6}){0,3}(?: ?- ?[0-9]{1,6}(?:/[0-9]{1,6}){0,3})?(?![0-9])"

_NUMBERED = re.compile(
    rf"(?P<span>{SPAN}) ?"
    r"(?P<part>[a-z]|bis|\[[0-9,-]+\]|\(?(?:p|pt|pte|part|parte)\.? ?[0-9]+(?:-[0-9]+)?\)?)?",
    re.IGNORECASE,
)
_COMMA = re.compile(r",(?![0-9,-]{0,40}\])")
_MONTHS = (
    "enero january janvier janeiro gennaio januar",
    "febrero february fevrier fevereiro febbraio februar",
    "marzo march mars marco marz",
    "abril april avril aprile",
    "mayo mai maio maggio",
    "junio june juin junho giugno",
    "julio july juillet julho luglio",
    "agosto august aout",
    "septiembre setiembre september septembre setembro settembre",
    "octubre october octobre outubro ottobre oktober",
    "noviembre november novembre novembro",
    "diciembre december decembre dezembro dicembre dezember",
)
_SEASONS = (
    "primavera spring printemps",
    "verano summer ete",
    "otono autumn fall automne",
    "invierno winter hiver",
)


class Span(NamedTuple):
    """From `first` to `last`, both included."""

    first: int
    last: int

    def covers(self, value: int) -> bool:
        return self.first <= value <= self.last

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"


@dataclass(frozen=True, slots=True)
class Issues:
    """One entry between the parentheses.

    Months count from January and seasons from spring; `nov-feb` runs on, from 11 to 14.
    """

    span: Span
    unit: Unit = "number"
    part: str = ""  # only this part of the issue is held: `p1`
    typed: str = field(default="", compare=False)


def merged(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that touch or overlap made one."""
    result: list[Span] = []
    for span in sorted(spans):
        if result and span.first <= result[-1].last + 1:
            result[-1] = Span(result[-1].first, max(result[-1].last, span.last))
        else:
            result.append(span)
    return result


def read_span(typed: str, after: int = 0) -> Span | None:
    """None if it runs backwards. `after` is the entry before, whose hundreds may be left out."""
    head, *rest = re.findall("[0-9]+", typed)
    first = last = int(head)
    if len(head) > 1:
        first = last = carried if (carried := _completed(head, after)) > after else first
    for digits in rest:
        value = _completed(digits, last)
        modulus = 10 ** len(digits)
        # `1998-02` passes a hundred; `1985-83` is a slip, not 98 years.
        if _is_shortened(digits, last) and last - value > modulus / 2:
            value += modulus
        if value < last:
            return None
        last = value
    return Span(first, last)


def read_issues(typed: str) -> tuple[Issues, ...] | None:
    """A list such as `1-8,9 p1` or `ene, mar-set`; None unless every entry is understood."""
    found: list[Issues] = []
    for entry in map(str.strip, _COMMA.split(typed)):
        after = found[-1].span.last if found else 0
        issues = _numbered(entry, after) or _named(entry)
        if issues is None:
            return None
        found.append(issues)
    return tuple(found)


def _is_shortened(digits: str, previous: int) -> bool:
    return previous >= 100 and len(digits) < len(str(previous))


def _completed(digits: str, previous: int) -> int:
    if _is_shortened(digits, previous):
        return int(str(previous)[: -len(digits)] + digits)
    return int(digits)


def _numbered(entry: str, after: int) -> Issues | None:
    found = _NUMBERED.fullmatch(entry)
    span = read_span(found["span"], after) if found else None
    return Issues(span, "number", found["part"] or "", entry) if found and span else None


def _named(entry: str) -> Issues | None:
    names = [name.strip(" .") for name in re.split("[-/]", fold(entry))]
    calendars: tuple[tuple[Unit, tuple[str, ...]], ...] = (("month", _MONTHS), ("season", _SEASONS))
    for unit, calendar in calendars:
        places = [_place(name, calendar) for name in names]
        if all(places):
            first, last = places[0], places[-1]
            return Issues(Span(first, last + len(calendar) * (last < first)), unit, typed=entry)
    return None


def _place(abbreviation: str, calendar: tuple[str, ...]) -> int:
    """0 unless the abbreviation fits exactly one month or season."""
    fitting = [
        place
        for place, names in enumerate(calendar, 1)
        if any(name.startswith(abbreviation) for name in names.split())
    ]
    return fitting[0] if len(fitting) == 1 and len(abbreviation) > 1 else 0
