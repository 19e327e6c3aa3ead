"""The manual describes no copies, so they travel in a local field 952 with Koha's subfields."""

from collections.abc import Sequence

from catalog.formats.marc21 import copies as koha_items
from catalog.records.copy import Copy
from catalog.records.record import Field, Record

TAG = koha_items.TAG


def is_copy_field(field: Field) -> bool:
    return field.tag == TAG and field.value.startswith("^")


def read_copies(record: Record) -> list[Copy]:
    return [koha_items.read_copy(field) for field in record.fields if is_copy_field(field)]


def write_copies(copies: Sequence[Copy]) -> list[Field]:
    """A caret in a value would start a subfield, so it is written as a space."""
    return [
        Field.isis(TAG, ((code, text.replace("^", " ")) for code, text in field.subfields))
        for field in koha_items.write_copies(copies)
    ]
