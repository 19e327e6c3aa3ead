"""BIBUN is known by a title in ^t of 24 or 36, which no other format has, and by its habits."""

import re
from collections.abc import Sequence

from catalog.formats.bibun.container import in_isis_shape
from catalog.formats.bibun.reading import parent_number
from catalog.records.record import Record

_CONTROL_CODE = re.compile(r"[A-Za-z]{2,5}[0-9]{4,}")
_HABITS = (("028", "b"), ("046", "c"), ("047", "e"), ("075", "c"), ("080", "d"))


def likelihood(sample: Sequence[Record]) -> float:
    """One record in ten may be blank or odd without lowering the result much."""
    scores = sorted((_score(record) for record in sample), reverse=True)
    best = scores[: len(scores) - len(scores) // 10]
    return sum(best) / len(best) if best else 0


def _score(record: Record) -> float:
    if record.first("245"):
        return 0
    record = in_isis_shape(record)
    habits = sum(bool(record.text(tag, code)) for tag, code in _HABITS)
    habits += bool(_CONTROL_CODE.fullmatch(record.text("098")))
    if record.text("036", "t") or record.text("024", "t") or parent_number(record).isdecimal():
        return 1 if habits else 0.85
    return min(0.3 * habits, 0.9)
