"""Tells MARC 21 from the other formats that travel in a MARC container."""

from collections.abc import Sequence

from catalog.records.record import Record


def likelihood(sample: Sequence[Record]) -> float:
    """Stops short of 1, so that a close relative with marks of its own can outbid it."""
    return 0.85 * sum(map(_looks_like_marc21, sample)) / len(sample) if sample else 0.0


def _looks_like_marc21(record: Record) -> bool:
    title = record.first("245")
    if not (record.leader and title and title.is_marc_data):
        return False
    # IBERMARC puts a person's forename in $m, which here only follows a title of a work.
    return not any(name.first("m") and not name.first("t") for name in record.all("100", "700"))
