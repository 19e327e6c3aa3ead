"""Tells a UNIMARC record from a MARC 21 one, since files and servers mix them."""

import re
from collections.abc import Collection

from catalog.files.encodings.charsets import before_resaving, clean, is_utf8
from catalog.records.record import Field, Record

_CODED_DATA = re.compile("[0-9]{8}.{8}")
_TWICE_ENCODED = re.compile("[\xc2-\xf4][^\x00-\x7f]")


def has_unimarc_tags(tags: Collection[str]) -> bool:
    """UNIMARC's title is 200, and neither format has the other's."""
    return "200" in tags and "245" not in tags


def is_unimarc(record: Record) -> bool:
    """Without a title, it is known by its 100, which holds dates and codes instead of a name."""
    if not record.leader or record.first("245"):
        return False
    return bool(record.first("200") or _CODED_DATA.match(record.text("100", "a")))


def normalised(record: Record) -> Record:
    """Any other record stays as it is.

    UNIMARC leaves leader/09 blank. Its systems often convert to UTF-8 what already was.
    """
    if not is_unimarc(record):
        return record
    fields = [
        _once_encoded(each) if _TWICE_ENCODED.search(each.value) else each for each in record.fields
    ]
    return Record(fields, f"{record.leader[:9]} {record.leader[10:]}", record.mfn)


def _once_encoded(field: Field) -> Field:
    original = before_resaving(field.value.encode())
    return Field(field.tag, clean(original.decode())) if is_utf8(original) else field
