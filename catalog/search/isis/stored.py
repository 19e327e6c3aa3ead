"""Reads the stored records that an expression is checked against."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import orjson

from catalog.models import CatalogRecord, Item
from catalog.models.formats import Formats
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import as_text
from catalog.records.copy import Copy
from catalog.records.record import Field, Record
from catalog.search.isis.keys import IndexedField, indexed_fields, readable_fields
from catalog.search.isis.tokens import whole_record

_BATCH = 500
_FORMAT_KEY = ("library", "format", "local_format")


def copies_by_record(record_ids: Collection[int]) -> defaultdict[int, list[Copy]]:
    copies = defaultdict(list)
    items = Item.objects.filter(record_id__any=record_ids)
    for record_id, extra, *values in items.values_list("record", as_text("extra"), *COPY_COLUMNS):
        columns = dict(zip(COPY_COLUMNS, values, strict=True))
        copies[record_id].append(Copy(**columns, extra=tuple(map(tuple, orjson.loads(extra)))))
    return copies


def staff_fields(record_ids: Sequence[int]) -> Iterator[tuple[int, list[IndexedField]]]:
    """Each record's id, and its fields as its format indexes them."""
    formats = Formats()
    for ids in _batches(record_ids):
        copies = copies_by_record(ids)
        records = CatalogRecord.objects.live().filter(id__any=ids)
        for id_, fields, *format_key in records.values_list("id", as_text("fields"), *_FORMAT_KEY):
            format_ = formats.get(*format_key)
            record = whole_record(format_, orjson.loads(fields), copies[id_])
            yield id_, indexed_fields(format_, record)


def visible_members(title_ids: Sequence[int], limit: int) -> list[int]:
    members = CatalogRecord.objects.members_of(title_ids).order_by()
    return sorted(members.values_list("id", flat=True)[:limit])


def public_fields(record_ids: Sequence[int]) -> Iterator[tuple[int, list[IndexedField]]]:
    """The id of each record's title, and the fields that readers may see."""
    formats = Formats()
    for ids in _batches(record_ids):
        records = CatalogRecord.objects.public().filter(id__any=ids)
        rows = records.values_list("title", as_text("fields"), "leader", *_FORMAT_KEY)
        for title_id, fields, leader, *format_key in rows:
            record = Record(list(map(Field._make, orjson.loads(fields))), leader)
            yield title_id, readable_fields(formats.get(*format_key), record)


def visible_titles(record_ids: Sequence[int]) -> list[int]:
    records = CatalogRecord.objects.public().filter(id__any=record_ids)
    return list(records.values_list("title", flat=True).distinct())


def _batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH))
