"""What a figure is: rows of numbers, and the records behind each row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from catalog.models import Organisation
from catalog.models.records import RecordQuerySet


class Row(NamedTuple):
    key: str  # names the row in an address
    label: str
    values: Sequence[int | date | None]  # the first is the one that is drawn


@dataclass(frozen=True, slots=True, kw_only=True)
class Figure:
    """Texts are msgids. `records` is given only keys that `rows` has returned."""

    name: str
    title: str
    note: str
    headings: Sequence[str]
    rows: Callable[[Organisation], list[Row]]
    records: Callable[[Organisation, str], RecordQuerySet]
    chart: Literal["bars", "columns", "numbers"] = "bars"


def largest_first(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (-drawn_value(row), row.label))


def drawn_value(row: Row) -> int:
    return value if isinstance(value := row.values[0], int) else 0
