"""Reads the stored records that an expression is checked against."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import orjson

from catalog.models.formats import Formats
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import id_array, select
from catalog.records.copy import Copy
from catalog.records.record import Field, Record
from catalog.search.isis.keys import IndexedField, indexed_fields, readable_fields
from catalog.search.isis.tokens import whole_record

_BATCH = 500


def copies_by_record(record_ids: Collection[int]) -> defaultdict[int, list[Copy]]:
    copies = defaultdict(list)
    for record_id, extra, *values in select(
        f"""
        SELECT record_id, extra, {", ".join(COPY_COLUMNS)} FROM catalog_item
        WHERE record_id = ANY(%s::bigint[]) ORDER BY id
        """,
        id_array(record_ids),
    ):
        columns = dict(zip(COPY_COLUMNS, values, strict=True))
        copies[record_id].append(Copy(**columns, extra=tuple(map(tuple, orjson.loads(extra)))))
    return copies


def staff_fields(record_ids: Sequence[int]) -> Iterator[tuple[int, list[IndexedField]]]:
    """Each record's id, and its fields as its format indexes them."""
    formats = Formats()
    for ids in _batches(record_ids):
        copies = copies_by_record(ids)
        for id_, fields, *format_key in select(
            """
            SELECT id, fields, library_id, format, local_format_id FROM catalog_catalogrecord
            WHERE id = ANY(%s::bigint[]) AND deleted_at IS NULL
            """,
            id_array(ids),
        ):
            format_ = formats.get(*format_key)
            record = whole_record(format_, orjson.loads(fields), copies[id_])
            yield id_, indexed_fields(format_, record)


def visible_members(title_ids: Sequence[int], limit: int) -> list[int]:
    query = (
        "SELECT id FROM catalog_catalogrecord "
        "WHERE title_id = ANY(%s::bigint[]) AND visible LIMIT %s"
    )
    return sorted(id_ for (id_,) in select(query, id_array(title_ids), limit))


def public_fields(record_ids: Sequence[int]) -> Iterator[tuple[int, list[IndexedField]]]:
    """The id of each record's title, and the fields that readers may see."""
    formats = Formats()
    for ids in _batches(record_ids):
        for title_id, fields, leader, *format_key in select(
            """
            SELECT title_id, fields, leader, library_id, format, local_format_id
            FROM catalog_catalogrecord WHERE id = ANY(%s::bigint[]) AND visible
            """,
            id_array(ids),
        ):
            record = Record(list(map(Field._make, orjson.loads(fields))), leader)
            yield title_id, readable_fields(formats.get(*format_key), record)


def visible_titles(record_ids: Sequence[int]) -> list[int]:
    query = (
        "SELECT DISTINCT title_id FROM catalog_catalogrecord "
        "WHERE id = ANY(%s::bigint[]) AND visible"
    )
    return [id_ for (id_,) in select(query, id_array(record_ids))]


def _batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH))
