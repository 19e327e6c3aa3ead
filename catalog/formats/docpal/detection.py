"""Tells DOCPAL by its first three fields. CEPAL, LILACS and BIBES put other things there."""

import re
from collections.abc import Sequence

from catalog.formats.docpal.blocks import BLOCKS, TYPES, has_title
from catalog.formats.docpal.links import ndocpal_of
from catalog.records.record import Record

_TYPES = re.compile(f"[{''.join(sorted(TYPES))}]{{1,3}}", re.IGNORECASE)
_LEVEL = re.compile("[amc]", re.IGNORECASE)


def likelihood(sample: Sequence[Record]) -> float:
    records = [record for record in sample if record.fields and not record.leader]
    fitting = sum(map(_fits, records))
    # A few stray records do not make a base something else.
    return 0.98 * min(1.0, fitting / len(records) / 0.75) if fitting else 0.0


def _fits(record: Record) -> bool:
    has_types = _TYPES.fullmatch(record.text("002")) is not None
    has_level = _LEVEL.fullmatch(record.text("003")) is not None
    is_titled = any(has_title(record, block) for block in BLOCKS)
    if ndocpal_of(record):
        return has_types or has_level or is_titled
    return has_types and has_level and is_titled
