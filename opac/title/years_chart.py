"""The years of a serial that each library holds, as bars on one axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from catalog.records.holdings.coverage import years_held
from catalog.records.holdings.numbering import Span
from catalog.titles.public import Holder

_MOST_TICKS = 6
_YEARS_A_TICK = (1, 2, 5, 10, 20, 50, 100)


class Stretch(NamedTuple):
    """`x` and `width` are SVG percentages."""

    label: str
    x: str
    width: str


@dataclass(frozen=True, slots=True)
class YearsChart:
    rows: list[tuple[str, list[Stretch]]]
    ticks: list[Stretch]
    asked: Stretch | None


def years_chart(holders: Sequence[Holder], asked_year: int | None) -> YearsChart | None:
    held = [(each.library.name, years_held(each.statements)) for each in holders]
    held = [(name, spans) for name, spans in held if spans]
    if not held:
        return None
    first = min(spans[0].first for _, spans in held)
    last = max(spans[-1].last for _, spans in held)
    step = next(each for each in _YEARS_A_TICK if last // each - first // each < _MOST_TICKS)
    axis = Span(first - first % step, last - last % step + step - 1)
    ticks = [Span(year, year) for year in range(axis.first, axis.last + 1, step)]
    asked = Span(asked_year, asked_year) if asked_year and axis.covers(asked_year) else None
    return YearsChart(
        rows=[(name, [_placed(each, axis) for each in spans]) for name, spans in held],
        ticks=[_placed(each, axis) for each in ticks],
        asked=_placed(asked, axis) if asked else None,
    )


def _placed(span: Span, axis: Span) -> Stretch:
    length = axis.last - axis.first + 1
    start, years = span.first - axis.first, span.last - span.first + 1
    return Stretch(str(span), f"{start / length:.2%}", f"{years / length:.2%}")
