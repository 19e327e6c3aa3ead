"""Reads from the database what the index documents are made of."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import groupby
from operator import itemgetter

import orjson

from catalog.models import Organisation
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import id_array, select
from catalog.records.description import Description
from catalog.search.documents import Document, Member, record_document, title_document

_SUBFIELD_MARK = re.compile(r"\x1f.|\^[0-9A-Za-z]")
_MARC_INDICATORS = re.compile(r"\0[^\0\x1f]{0,2}\x1f")
_ITEM_TEXT = ", ".join(name for name in COPY_COLUMNS if name != "status")


def library_districts() -> dict[int, int]:
    in_districts = Organisation.objects.filter(parent__kind=Organisation.Kind.DISTRICT)
    return dict(in_districts.values_list("id", "parent_id"))


def title_documents(title_ids: Collection[int]) -> Iterator[Document]:
    """None for a title that has no visible record."""
    rows = select(
        """
        SELECT title_id, id, library_id, described, shelf_key, parent_id IS NOT NULL,
            ARRAY(SELECT unnest(ARRAY[inventory, barcode]) FROM catalog_item
                  WHERE record_id = record.id AND status <> 'withdrawn')
        FROM catalog_catalogrecord record
        WHERE title_id = ANY(%s::bigint[]) AND visible
        ORDER BY title_id, parent_id IS NOT NULL, richness DESC, id
        """,
        id_array(title_ids),
    )
    districts = library_districts()
    for title_id, group in groupby(rows, itemgetter(0)):
        members = [
            Member(id_, library_id, _description(described), shelf_key, is_subordinate, numbers)
            for _, id_, library_id, described, shelf_key, is_subordinate, numbers in group
        ]
        if not members[0].is_subordinate:
            yield title_document(title_id, members, districts)


def record_documents(record_ids: Collection[int]) -> Iterator[Document]:
    """None for a deleted record."""
    ids = id_array(record_ids)
    numbers: dict[int, list[str]] = defaultdict(list)
    item_text: dict[int, list[str]] = defaultdict(list)
    for record_id, inventory, barcode, text, extra in select(
        f"""
        SELECT record_id, inventory, barcode, concat_ws(' ', {_ITEM_TEXT}), extra
        FROM catalog_item WHERE record_id = ANY(%s::bigint[])
        """,
        ids,
    ):
        numbers[record_id] += (inventory, barcode)
        item_text[record_id] += (text, *(value for _, value in orjson.loads(extra)))
    for id_, library_id, described, shelf_key, number, fields, published, flagged, code in select(
        """
        SELECT id, library_id, described, shelf_key, control_number, fields, published,
            arrival_problems IS NOT NULL OR rule_problems IS NOT NULL, format
        FROM catalog_catalogrecord WHERE id = ANY(%s::bigint[]) AND deleted_at IS NULL
        """,
        ids,
    ):
        member = Member(
            id_, library_id, _description(described), shelf_key, False, [number, *numbers[id_]]
        )
        states = ["published" if published else "unpublished", f"format:{code}"]
        text = _field_text(orjson.loads(fields)) + item_text[id_]
        yield record_document(member, text, [*states, "flagged"] if flagged else states)


def _description(stored: str) -> Description:
    return Description.from_json(orjson.loads(stored))


def _field_text(fields: list[list[str]]) -> list[str]:
    joined = _MARC_INDICATORS.sub("\0\x1f", "".join(["\0" + value for _, value in fields]))
    return _SUBFIELD_MARK.sub(" ", joined).split("\0")[1:]
