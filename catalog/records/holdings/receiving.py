"""Adds a newly received issue to a serial's holdings statements."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from catalog.records.holdings.coverage import continues_to, runs_of
from catalog.records.holdings.numbering import Issues, Span, merged
from catalog.records.holdings.statement import VOLUME_WORD, YEARS, Run, parse_holdings
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import DELIMITER, Field

Style = Literal["bibun", "bibes", "plain"]

_VOLUMES, _NUMBERS = Span(0, 9999), Span(0, 999_999)
_WORD_BEFORE_VOLUME = re.compile(rf",? +{VOLUME_WORD} ?(?=[0-9])", re.IGNORECASE)
_BARE_VOLUME = re.compile(r"\s*[0-9/-]+ +[0-9]")


def add_issue(
    statements: Sequence[str],
    year: int,
    volume: int | None = None,
    number: int | None = None,
    style: Style = "bibun",
) -> list[str]:
    """The statements with one changed or one added; the others stay byte for byte.

    Nothing changes if the issue is listed, is in a year or volume declared complete, or falls in
    an open run. Without `number`, the whole volume or year has arrived. A new statement is written
    like the existing ones; `style` decides where they do not show how.
    """
    for value, allowed in ((year, YEARS), (volume, _VOLUMES), (number, _NUMBERS)):
        if value is not None and not allowed.covers(value):
            raise ProblemError.of(
                "bad-issue",
                gettext_noop("%(value)s is out of range: it must be from %(first)s to %(last)s."),
                value=value,
                first=allowed.first,
                last=allowed.last,
            )
    updated = list(statements)
    runs = [runs_of([statement]) for statement in statements]
    if any(_includes(run, year, volume, number) for each in runs for run in each):
        return updated
    place = 0
    for index, statement in enumerate(statements):
        for run in runs[index]:
            if _is_for(run, year, volume) and (changed := _extended(statement, run, number)):
                updated[index] = changed
                return updated
        if not runs[index] or not _comes_after(runs[index][0], year, volume):
            place = index + 1
    updated.insert(place, _new_statement(statements, year, volume, number, style))
    return updated


def _includes(run: Run, year: int, volume: int | None, number: int | None) -> bool:
    if continues_to(run, year, volume, number):
        return True
    if not (run.years and run.years.covers(year)) or run.section or run.is_incomplete:
        return False
    if volume is not None and run.volumes and not run.volumes.covers(volume):
        return False
    if not run.issues:
        return True
    whole = (each.span for each in run.issues if each.unit == "number" and not each.part)
    same_place = volume is None or run.volumes is not None
    return number is not None and same_place and any(span.covers(number) for span in whole)


def _is_for(run: Run, year: int, volume: int | None) -> bool:
    if not (run.years and run.years.covers(year) and run.issues) or run.section:
        return False
    return run.volumes == (None if volume is None else Span(volume, volume))


def _comes_after(run: Run, year: int, volume: int | None) -> bool:
    if run.years is None:
        return False
    if run.years.first == year and run.volumes and volume is not None:
        return run.volumes.first > volume
    return run.years.first > year


def _extended(statement: str, run: Run, number: int | None) -> str:
    """Blank if the issue cannot go into this run without changing what the rest of it says."""
    start, end = run.issues_at
    if number is None:
        is_one_year = run.years is not None and run.years.first == run.years.last
        if statement[start - 1] != "(" or not (run.volumes or is_one_year):
            return ""
        changed = (
            re.sub(r"\s*(?:[\^\x1f][vV])?$", "", statement[: start - 1]) + statement[end + 1 :]
        )
        expected = replace(run, issues=())
    else:
        issues = _with_number(run.issues, number)
        comma = ", " if ", " in statement[start:end] else ","
        changed = statement[:start] + comma.join(each.typed for each in issues) + statement[end:]
        expected = replace(run, issues=issues)
    # A shortened number takes its hundreds from its neighbour, which may just have changed.
    reread = parse_holdings(changed)
    wanted = [
        expected if each.issues_at == run.issues_at else each for each in runs_of([statement])
    ]
    return changed if reread and list(reread.runs) == wanted else ""


def _with_number(issues: Sequence[Issues], number: int) -> tuple[Issues, ...]:
    """The number joins the ranges that it touches; double issues and parts stay as typed."""
    touching, kept = [Span(number, number)], []
    for each in issues:
        is_plain = each.unit == "number" and not each.part and "/" not in each.typed
        if is_plain and each.span.first - 1 <= number <= each.span.last + 1:
            touching.append(each.span)
        elif not (each.unit == "number" and each.part and each.span == touching[0]):
            kept.append(each)
    [span] = merged(touching)
    later = (at for at, each in enumerate(kept) if each.unit == "number" and each.span > span)
    kept.insert(next(later, len(kept)), Issues(span, typed=str(span)))
    return tuple(kept)


def _new_statement(
    statements: Sequence[str], year: int, volume: int | None, number: int | None, style: Style
) -> str:
    issue = "" if number is None else f"({number})"
    numbering = f"{'' if volume is None else volume}{issue}"
    subfields = [("d", str(year)), ("v", numbering)] if numbering else [("d", str(year))]
    if any(DELIMITER in each for each in statements):
        return Field.marc("", "  ", subfields).value
    if any("^" in each for each in statements) or (style == "bibun" and not statements):
        return Field.isis("", subfields).value
    word = next(filter(None, map(_WORD_BEFORE_VOLUME.search, reversed(statements))), None)
    if not word and (style == "plain" or any(map(_BARE_VOLUME.match, statements))):
        return f"{year} {numbering}".strip()
    named_volume = "" if volume is None else f"{word[0] if word else ', vol '}{volume}"
    return f"{year}{named_volume} {issue}".strip()
