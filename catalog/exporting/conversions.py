"""A stored record in the shape that each kind of export wants. Private fields are included."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from catalog.exporting.koha import completed
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.registry import get_format
from catalog.models import CatalogRecord
from catalog.models.formats import Formats
from catalog.models.links import POSITION
from catalog.records.copy import Copy
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record

_LINK_LEFT_OUT = gettext_noop("Field %(tag)s refers to record %(key)s, which is not in the file.")


def shelved_copies(row: CatalogRecord) -> list[Copy]:
    """The copies, with the record's call number on those that have none of their own."""
    copies = row.copies()
    shared = " ".join(row.described.get("call_number", ()))
    return [each if each.call_number else replace(each, call_number=shared) for each in copies]


def in_format(target: Format, row: CatalogRecord, formats: Formats) -> Record:
    """`target` must have a crosswalk from MARC 21."""
    if row.format == target.code:
        return row.native(formats)
    record = target.from_marc(_crosswalked(row, formats))
    assert record is not None
    material = row.described.get("material", "")
    copies = target.write_foreign_copies(
        _foreign_copies(row), library_code=row.library.code, material=material
    )
    return with_fields_in_order(record, copies)


def as_marc21(row: CatalogRecord, formats: Formats) -> Record:
    return in_format(get_format("marc21"), row, formats)


def for_koha(row: CatalogRecord, formats: Formats) -> Record:
    return completed(as_marc21(row, formats), row)


def as_ibermarc(row: CatalogRecord, formats: Formats) -> Record:
    return in_format(get_format("ibermarc"), row, formats)


def as_unimarc(row: CatalogRecord, formats: Formats) -> Record:
    unimarc = get_format("unimarc")
    return unimarc.for_export(in_format(unimarc, row, formats))


def as_aguapey(row: CatalogRecord, formats: Formats) -> Record:
    return in_format(get_format("aguapey"), row, formats)


def as_isis(row: CatalogRecord, formats: Formats) -> Record:
    """An ISIS format's own fields. The writer lays out MARC 21 as Catalis does."""
    if row.cataloguing_format(formats).syntax == "isis":
        return row.native(formats)
    return as_marc21(row, formats)


def with_positions(
    record: Record, row: CatalogRecord, formats: Formats, positions: Mapping[int, int]
) -> tuple[Record, list[Problem]]:
    """CISIS and WinISIS number an ISO file's records from 1, so a link must name a position."""
    mfns, problems = {}, []
    for link in row.links.all():
        if link.key_type in ("mfn", POSITION):
            if link.target_id:
                mfns[link.key] = str(positions.get(link.target_id, ""))
            if not mfns.get(link.key):
                about = {"tag": link.tag, "key": link.key}
                problems.append(Problem("link-left-out", _LINK_LEFT_OUT, about, link.tag))
    return row.cataloguing_format(formats).renumbered(record, mfns) if mfns else record, problems


def as_json(row: CatalogRecord, formats: Formats) -> dict[str, Any]:
    return {
        "id": row.pk,
        "library": row.library.code,
        "control_number": row.control_number,
        "format": row.cataloguing_format(formats).family,
        "variant": row.format,
        "title_id": row.title_id,
        "published": row.published,
        "leader": row.leader,
        "fields": list(map(field_as_json, row.native(formats).fields)),
        "items": list(map(asdict, shelved_copies(row))),
    }


def field_as_json(field: Field) -> dict[str, Any]:
    if not field.is_marc_data:
        return {"tag": field.tag, "value": field.value}
    first, second = field.indicators[0], field.indicators[1]
    return {"tag": field.tag, "ind1": first, "ind2": second, "subfields": field.subfields}


def _crosswalked(row: CatalogRecord, formats: Formats) -> Record:
    marc = row.cataloguing_format(formats).to_marc(row.content, row.linked()).marc
    if marc.first("001"):
        return marc
    return with_fields_in_order(marc, [Field("001", row.control_number)])


def _foreign_copies(row: CatalogRecord) -> list[Copy]:
    """Subfields with no column have codes that mean nothing in another format."""
    return [replace(each, extra=(), private_note=_with_extra(each)) for each in shelved_copies(row)]


def _with_extra(copy: Copy) -> str:
    extra = [f"{code}: {text}" for code, text in copy.extra if text.strip()]
    return " ; ".join(filter(None, (copy.private_note, *extra)))
