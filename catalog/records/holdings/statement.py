"""Reads a serial's holdings statement: BIBUN 80, BIBES 34, or either as text in MARC 866.

`^d1982^v5(2-4)`, `1982, vol 5 (2-4)` and `1982 5(2-4)` all say the same. A statement is read
whole or not at all, since a guess would send a reader to a library that lacks the issue.

A closing dash (`1989-`, `1990 v5-`) says that the serial still arrives, and a year alone in
parentheses (`1987, (1988)`) that it is incomplete.
"""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

from catalog.records.holdings.numbering import SPAN, Issues, Span, read_issues, read_span

MAX_LENGTH = 2000
YEARS = Span(1600, 2099)
VOLUME_WORD = r"(?:vol(?:umen|s)?|v|an\u0303?o|año|tomos?|t)\.?"

_MAX_VOLUMES_IN_SPAN = 500
# Below this, four digits in parentheses are more often an issue's number.
_FIRST_INCOMPLETE_YEAR = 1900
_TOKEN = re.compile(
    r"[\^\x1f](?P<subfield>[a-z])"
    r"|(?P<space>[\s;:,]|\.\s*$|\.(?= +[vn])"
    r"|a[nñ]\u0303?o (?=(?:19|20)[0-9]{2}\b))"
    r"|(?:nros?|n[uú]m|nos?|n ?[°º]|n)\.? ?"
    r"(?P<numbers>[0-9]+(?:[-,/][0-9]+|, [0-9]{1,3}(?![0-9(]| \())*)"
    rf"|(?P<word>{VOLUME_WORD})? ?(?P<span>{SPAN})(?P<letter>[a-h](?![a-z0-9]))?"
    r"|(?P<dash>-)(?! *[0-9(])"
    r"|\((?P<issues>(?:[^()]|\([^()]*\))*)\)",
    re.IGNORECASE,
)
_YEARS_ALONE = re.compile(rf"\({SPAN}\)")
# Typewriters had no key for 1.
_LETTER_FOR_ONE = re.compile(r"(?:(?<![^\W_])|(?<=[\^\x1f][dv]))l(?=[0-9])")
# MARC's own habit puts the year last: `v.1(1990)-v.10(1999)`.
_YEAR_LAST_RANGE = re.compile(
    rf"{VOLUME_WORD} ?([0-9]+) ?\(([0-9]{{4}})\) ?- ?"
    rf"(?:{VOLUME_WORD})? ?([0-9]+) ?\(([0-9]{{4}})\)",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Run:
    """Volumes held in some years. Without `issues`, they count as complete."""

    years: Span | None = None
    volumes: Span | None = None
    issues: tuple[Issues, ...] = ()
    section: str = ""  # a division of the volume: the `t2` of `5 t2`, or the `A` of `43A`
    issues_at: tuple[int, int] = field(default=(0, 0), compare=False)  # offsets in the statement
    is_open: bool = False  # all that came out afterwards is held too
    is_incomplete: bool = False  # issues are missing, and the statement does not say which

    @property
    def numbers(self) -> list[Span]:
        return [each.span for each in self.issues if each.unit == "number"]


@dataclass(frozen=True, slots=True)
class Holdings:
    runs: tuple[Run, ...]


class _UnreadableError(Exception):
    pass


def parse_holdings(text: str) -> Holdings | None:
    """One statement, as typed or as a field stores it; None if any of it is not understood."""
    return _parsed(text) if len(text) <= MAX_LENGTH else None


# Statements repeat across serials, and a page asks several things of each.
@lru_cache(maxsize=2048)
def _parsed(text: str) -> Holdings | None:
    if year_last := _YEAR_LAST_RANGE.fullmatch(text.strip()):
        text = year_last.expand(r"\2-\4 v\1-\3")
    try:
        return _Reader().read(_LETTER_FOR_ONE.sub("1", text))
    except _UnreadableError:
        return None


class _Reader:
    """Each year, volume or list of issues either refines the last run or starts the next."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.subfield = ""
        self.volume_is_tome = False

    def read(self, text: str) -> Holdings:
        position = 0
        dashed_runs: set[int] = set()
        ends_in_dash = False
        while position < len(text):
            token = _TOKEN.match(text, position)
            if token is None:
                raise _UnreadableError
            position = token.end()
            if token["subfield"] or token["space"]:
                self.subfield = (token["subfield"] or self.subfield).lower()
                continue
            ends_in_dash = bool(token["dash"])
            if ends_in_dash:
                dashed_runs.add(len(self.runs))
            elif token["span"]:
                self._year_or_volume(token)
            elif years := self._incomplete_years(token):
                self.runs.append(Run(years, is_incomplete=True))
            else:
                self._issues(token, "numbers" if token["numbers"] else "issues")
        if not self.runs:
            raise _UnreadableError
        if dashed_runs:
            # Anywhere but in the last run, a dash joins two ends: `v.1- v.10`.
            if not ends_in_dash or dashed_runs != {len(self.runs)}:
                raise _UnreadableError
            self.runs[-1] = replace(self.runs[-1], is_open=True)
        return Holdings(tuple(self.runs))

    def _incomplete_years(self, token: re.Match[str]) -> Span | None:
        before = token.string[: token.start()].rstrip()
        if self.subfield or before[-1:] not in ",;" or not _YEARS_ALONE.fullmatch(token[0]):
            return None
        span = read_span(token["issues"])
        is_year = span and span.first >= _FIRST_INCOMPLETE_YEAR and self._is_next_year(span)
        return span if is_year else None

    def _year_or_volume(self, token: re.Match[str]) -> None:
        span = read_span(token["span"])
        if span is None:
            raise _UnreadableError
        if not token["word"] and not token["letter"] and self._is_next_year(span):
            self.runs.append(Run(span))
        elif self._may_be_volume(token, span):
            self._volume(span, (token["word"] or "").lower(), token["letter"] or "")
        else:
            raise _UnreadableError

    def _is_next_year(self, span: Span) -> bool:
        if not _are_years(span):
            return False
        if not self.runs:
            return True
        last = self.runs[-1]
        if last.years is None or self.subfield == "v":
            return False
        # Some serials number their volumes by the year: `1985 1985(1-4)`.
        repeats_year = last == Run(span)
        return span.first >= last.years.first and not repeats_year

    def _may_be_volume(self, token: re.Match[str], span: Span) -> bool:
        if span.last > 9999 or span.last - span.first > _MAX_VOLUMES_IN_SPAN:
            return False
        if token["word"] or self.subfield == "v":
            return True
        if not self.runs:
            # A bare number in first place is more often a mistyped year.
            return (
                not self.subfield and span.last < 100 and token.string.startswith("(", token.end())
            )
        # `1990,92` may be two years.
        return bool(self.runs[-1].volumes) or not token.string.endswith(",", 0, token.start())

    def _volume(self, span: Span, word: str, letter: str) -> None:
        last = self.runs[-1] if self.runs else Run()
        if word.startswith("t") and self._takes_tomes(last):
            run = Run(last.years, last.volumes, section=f"t{span}")
            refines = not last.section
        else:
            run = Run(last.years, span, section=letter.upper())
            refines = not last.volumes and not last.issues
        self.volume_is_tome = word.startswith("t") and run.volumes == span and not run.section
        if refines and self.runs:
            self.runs[-1] = run
        else:
            self.runs.append(run)

    def _takes_tomes(self, run: Run) -> bool:
        if run.volumes is None or self.volume_is_tome:
            return False
        return run.section.startswith("t") or not (run.issues or run.section)

    def _issues(self, token: re.Match[str], group: str) -> None:
        issues = read_issues(token[group])
        if issues is None:
            raise _UnreadableError
        last = self.runs.pop() if self.runs else Run()
        is_dated = (last.volumes or last.issues) and all(_are_years(each.span) for each in issues)
        if last.years is None and is_dated and len(issues) == 1:
            self.runs.append(replace(last, years=issues[0].span))
        elif last.issues:
            raise _UnreadableError
        else:
            self.runs.append(replace(last, issues=issues, issues_at=token.span(group)))


def _are_years(span: Span) -> bool:
    return YEARS.covers(span.first) and YEARS.covers(span.last)
