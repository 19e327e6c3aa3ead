"""Lifts a record's copies out of its fields, and writes them back."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

from catalog.formats.base import Format
from catalog.records.copy import Copy
from catalog.records.record import Field, Record

# [place, tag, value] of each lifted field. Kept only where the format would spell or place the
# fields otherwise, and used only while it still says what the copies say.
Layout = list[list[Any]]


class Lifted(NamedTuple):
    content: Record
    copies: list[Copy]
    layout: Layout | None


def lift_copies(format_: Format, record: Record) -> Lifted:
    is_copy_field = format_.is_copy_field
    lifted = compress(enumerate(record.fields), map(is_copy_field, record.fields))
    layout: Layout = [[at, *field] for at, field in lifted]
    content = record
    if layout:
        content = record.with_fields(field for field in record.fields if not is_copy_field(field))
    copies = format_.read_copies(record)
    if not (layout or copies):
        return Lifted(content, copies, None)
    is_plain = _written_back(format_, content, copies).fields == record.fields
    return Lifted(content, copies, None if is_plain else layout)


def restore_copies(
    format_: Format, content: Record, copies: Sequence[Copy], layout: Layout | None
) -> Record:
    if layout is not None:
        fields = list(content.fields)
        for at, tag, value in layout:
            fields.insert(at, Field(tag, value))
        as_arrived = content.with_fields(fields)
        if format_.read_copies(as_arrived) == list(copies):
            return as_arrived
    return _written_back(format_, content, copies)


def _written_back(format_: Format, content: Record, copies: Sequence[Copy]) -> Record:
    return with_fields_in_order(content, format_.write_copies(copies) if copies else [])


def with_fields_in_order(record: Record, added: Sequence[Field]) -> Record:
    """Put each added field after the last one whose tag is not higher."""
    fields = list(record.fields)
    for field in added:
        at = len(fields)
        while at and (len(fields[at - 1].tag), fields[at - 1].tag) > (len(field.tag), field.tag):
            at -= 1
        fields.insert(at, field)
    return record.with_fields(fields)
