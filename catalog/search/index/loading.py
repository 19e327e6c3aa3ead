"""Reads from the database what the index documents are made of."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby
from operator import attrgetter, itemgetter

import orjson

from catalog.models import Organisation
from catalog.models.formats import Formats
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import id_array, select
from catalog.records.copy import Copy
from catalog.records.record import DELIMITER
from catalog.search.index.documents import Document, Member, record_document, title_document
from catalog.search.isis.stored import copies_by_record
from catalog.search.isis.tokens import KEYS_FIELD, index_text, whole_record

_MARC_MARK = re.compile(f"{DELIMITER}.")
_ISIS_MARK = re.compile(r"\^[0-9A-Za-z]")
_COPY_TEXT = attrgetter(*(name for name in COPY_COLUMNS if name != "status"))


def library_districts() -> dict[int, int]:
    in_districts = Organisation.objects.filter(parent__kind=Organisation.Kind.DISTRICT)
    return dict(in_districts.values_list("id", "parent_id"))


def title_documents(title_ids: Collection[int]) -> Iterator[Document]:
    """None for a title that has no visible record."""
    rows = select(
        """
        SELECT title_id, library_id, described, shelf_key, parent_id IS NOT NULL,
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
        members = [Member(*row[1:]) for row in group]
        if not members[0].is_subordinate:
            yield title_document(title_id, members, districts)


def record_documents(record_ids: Collection[int]) -> Iterator[Document]:
    """None for a deleted record."""
    copies_of, formats = copies_by_record(record_ids), Formats()
    rows = select(
        """
        SELECT id, library_id, described, shelf_key, control_number, fields, published,
            arrival_problems IS NOT NULL OR rule_problems IS NOT NULL, format, local_format_id
        FROM catalog_catalogrecord WHERE id = ANY(%s::bigint[]) AND deleted_at IS NULL
        """,
        id_array(record_ids),
    )
    for id_, library, described, shelf_key, number, stored, published, flagged, code, local in rows:
        fields, copies = orjson.loads(stored), copies_of[id_]
        numbers = [each for copy in copies for each in (copy.inventory, copy.barcode)]
        member = Member(library, described, shelf_key, False, [number, *numbers])
        states = ["published" if published else "unpublished", f"format:{code}"]
        text = _field_text(fields) + [each for copy in copies for each in _copy_text(copy)]
        document = record_document(id_, member, text, [*states, "flagged"] if flagged else states)
        format_ = formats.get(library, code, local)
        document[KEYS_FIELD] = index_text(format_, whole_record(format_, fields, copies))
        yield document


def _copy_text(copy: Copy) -> list[str]:
    return [" ".join(_COPY_TEXT(copy)), *(value for _, value in copy.extra)]


def _field_text(fields: list[list[str]]) -> list[str]:
    """Without indicators and subfield marks."""
    joined = "\0".join([value[2:] if value[2:3] == DELIMITER else value for _, value in fields])
    if "^" in joined:
        joined = _ISIS_MARK.sub(" ", joined)
    return _MARC_MARK.sub(" ", joined).split("\0")
