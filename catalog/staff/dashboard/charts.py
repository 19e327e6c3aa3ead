"""Where a chart's marks go. Widths are percentages, so text keeps its size on any screen."""

from collections.abc import Sequence
from textwrap import wrap
from typing import NamedTuple

from catalog.staff.dashboard.figure import Figure, Row, drawn_value

_MOST_BARS = 8
_MOST_COLUMNS = 12
_BAR_HEIGHT, _BAR_GAP, _LABEL_GAP = 12, 8, 4
_LINE_HEIGHT, _LINE_LETTERS, _MOST_LINES = 18, 36, 3
_COLUMN_TOP, _COLUMN_BASE, _COLUMN_CHART_HEIGHT = 24, 200, 226
_MOST_AXIS_LABELS = 4


class Mark(NamedTuple):
    """Coordinates are text, which no language's decimal comma can reach."""

    row: Row
    x: str
    y: str
    width: str
    height: str
    middle: str = ""
    is_labelled: bool = True
    lines: Sequence[tuple[str, str]] = ()  # of a bar's label, each with its y


class Chart(NamedTuple):
    marks: list[Mark]
    height: str


def draw(figure: Figure, rows: Sequence[Row], *, whole: bool = False) -> Chart:
    """The first bars, unless `whole`; of a series in time, the latest columns."""
    if figure.chart == "columns":
        return _columns(rows[-_MOST_COLUMNS:])
    return _bars(rows if whole else rows[:_MOST_BARS])


def _shares(rows: Sequence[Row]) -> list[tuple[Row, float]]:
    largest = max(map(drawn_value, rows), default=0) or 1
    return [(row, drawn_value(row) / largest) for row in rows]


def _bars(rows: Sequence[Row]) -> Chart:
    marks, y = [], 0
    for row, share in _shares(rows):
        # SVG text does not wrap by itself.
        lines = wrap(row.label, _LINE_LETTERS, max_lines=_MOST_LINES, placeholder="…")
        placed = [(text, str(y + number * _LINE_HEIGHT)) for number, text in enumerate(lines)]
        y += len(lines) * _LINE_HEIGHT + _LABEL_GAP
        marks.append(Mark(row, "0", str(y), f"{share:.2%}", str(_BAR_HEIGHT), lines=placed))
        y += _BAR_HEIGHT + _BAR_GAP
    return Chart(marks, str(y))


def _columns(rows: Sequence[Row]) -> Chart:
    slot = 0.9 / max(len(rows), _MOST_AXIS_LABELS)
    every = -(-len(rows) // _MOST_AXIS_LABELS)
    marks = []
    for place, (row, share) in enumerate(_shares(rows)):
        height = round(share * (_COLUMN_BASE - _COLUMN_TOP))
        middle = 0.05 + (place + 0.5) * slot
        marks.append(
            Mark(
                row,
                x=f"{middle - slot * 0.4:.2%}",
                y=str(_COLUMN_BASE - height),
                width=f"{slot * 0.8:.2%}",
                height=str(height),
                middle=f"{middle:.2%}",
                is_labelled=(len(rows) - 1 - place) % every == 0,
            )
        )
    return Chart(marks, str(_COLUMN_CHART_HEIGHT))
