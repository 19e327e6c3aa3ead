"""From MARC 21 into a library's own format."""

from catalog.formats.base import Format
from catalog.records.record import Record


def convert(marc: Record, target: Format) -> Record | None:
    """The record as `target` stores it; None if that format cannot be written from MARC 21."""
    return target.from_marc(marc)
