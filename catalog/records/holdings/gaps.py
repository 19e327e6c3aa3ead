"""What is missing between the first and the last issue that a library holds.

Statements do not say how many issues a volume had, so those missing from its end go unseen, as
do missing months and seasons.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from catalog.records.holdings.coverage import runs_of
from catalog.records.holdings.numbering import Span, merged
from catalog.records.holdings.statement import Run

_MONTHLY, _WEEKLY = 12, 53
_UNSTATED = Span(0, 0)


@dataclass(frozen=True, slots=True)
class Gap:
    """With `numbers`, issues missing from these years and volumes; otherwise all of them."""

    years: Span | None = None
    volumes: Span | None = None
    numbers: Span | None = None
    section: str = ""


@dataclass(slots=True)
class _Unit:
    """All that is held of one volume or, where there are none, of one year."""

    years: Span | None
    volumes: Span | None
    section: str
    numbers: list[Span]  # empty if complete, or not told by number


def gaps(statements: Iterable[str]) -> list[Gap]:
    """In the order of publication."""
    units = _units(_closed(runs_of(statements)))
    runs_on = _numbering_runs_on(units)
    volumes_held = merged(unit.volumes for unit in units if unit.volumes)
    missing_volumes = {hole.last + 1: hole for hole in _holes(volumes_held)}
    years_held = merged(unit.years for unit in units if unit.years)
    missing_years = {hole.last + 1: hole for hole in _holes(years_held)}
    found: list[Gap] = []
    for before, unit in pairwise([_Unit(None, None, "", []), *units]):
        years = missing_years.pop(unit.years.first, None) if unit.years else None
        volumes = missing_volumes.pop(unit.volumes.first, None) if unit.volumes else None
        if not before.volumes:
            volumes = None  # they may be those of the years just before, which name none
        continues = runs_on or bool(unit.numbers and unit.numbers[0].first > _WEEKLY)
        skipped = _skipped_numbers(before, unit) if continues else None
        if volumes or (years and not _follows(before, unit, continues)):
            found.append(Gap(years, volumes, skipped))
        elif skipped:
            found.append(Gap(_joined(before.years, unit.years), None, skipped))
        starts_at_one = not continues and (len(units) > 1 or bool(unit.volumes))
        found += _missing_issues(unit, starts_at_one)
    return found


def _closed(runs: Sequence[Run]) -> list[Run]:
    """Each open run is carried on to the last year and volume that any run names."""
    last_year = max((run.years.last for run in runs if run.years), default=0)
    last_volume = max((run.volumes.last for run in runs if run.volumes), default=0)
    closed = []
    for run in runs:
        if run.is_open:
            years = run.years and Span(run.years.first, last_year)
            volumes = run.volumes and Span(run.volumes.first, last_volume)
            closed.append(replace(run, years=years, volumes=volumes, issues=()))
        else:
            closed.append(run)
    return closed


def _units(runs: Sequence[Run]) -> list[_Unit]:
    units: list[_Unit] = []
    for run in sorted(runs, key=lambda run: (run.years or _UNSTATED, run.volumes or _UNSTATED)):
        last = units[-1] if units else None
        if last and _is_same_unit(last, run):
            last.years = _joined(last.years, run.years)
            if last.numbers and run.numbers:
                last.numbers += run.numbers
            else:
                last.numbers = []
        else:
            units.append(_Unit(run.years, run.volumes, run.section, run.numbers))
    for unit in units:
        unit.numbers = merged(unit.numbers)
    return units


def _is_same_unit(unit: _Unit, run: Run) -> bool:
    if (unit.volumes, unit.section) != (run.volumes, run.section):
        return False
    if unit.volumes and unit.years and run.years:
        return run.years.first <= unit.years.last + 1
    return unit.years == run.years


def _numbering_runs_on(units: Sequence[_Unit]) -> bool:
    """Whether issues count on from year to year, instead of starting again at 1."""
    numbered = [unit for unit in units if unit.numbers]
    if len(numbered) < 2:
        return False
    rises = all(one.numbers[-1].last < two.numbers[0].first for one, two in pairwise(numbered))
    return rises and (numbered[-1].numbers[-1].last > _MONTHLY or not numbered[-1].volumes)


def _follows(before: _Unit, unit: _Unit, continues: bool) -> bool:
    """Whether the numbering shows that nothing came out in the years between."""
    if before.volumes and unit.volumes:
        return unit.volumes.first - before.volumes.last in (0, 1)
    if continues and before.numbers and unit.numbers:
        return unit.numbers[0].first == before.numbers[-1].last + 1
    return False


def _skipped_numbers(before: _Unit, unit: _Unit) -> Span | None:
    if not (before.numbers and unit.numbers):
        return None
    return next(_holes([before.numbers[-1], unit.numbers[0]]), None)


def _missing_issues(unit: _Unit, from_one: bool) -> list[Gap]:
    held = [_UNSTATED, *unit.numbers] if from_one else unit.numbers
    return [Gap(unit.years, unit.volumes, hole, unit.section) for hole in _holes(held)]


def _holes(spans: Sequence[Span]) -> Iterator[Span]:
    for one, two in pairwise(spans):
        if two.first > one.last + 1:
            yield Span(one.last + 1, two.first - 1)


def _joined(one: Span | None, two: Span | None) -> Span | None:
    return Span(min(one.first, two.first), max(one.last, two.last)) if one and two else one or two
