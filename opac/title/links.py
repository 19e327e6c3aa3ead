"""The titles that one title's records are linked to, from either end."""

from typing import NamedTuple

from catalog.models.sql import id_array, select_often
from catalog.records.links import SERIAL_OPPOSITES, LinkKind
from opac.title.data import PublicTitle

_MOST_EDITIONS = 12
_UPWARD = (LinkKind.HOST, LinkKind.WHOLE)
_LINKS = " UNION ALL ".join(
    f"""
    SELECT link.id, '{near}', kind, other.title_id, {near}_id
    FROM catalog_recordlink link JOIN catalog_catalogrecord other ON other.id = {far}_id
    WHERE {near}_id = ANY(%s::bigint[]) AND other.visible
    """
    for near, far in (("source", "target"), ("target", "source"))
)
_EDITIONS = """
    SELECT other.id FROM catalog_title own JOIN catalog_title other USING (work_key)
    WHERE own.id = %s AND other.id <> own.id
        AND EXISTS (SELECT FROM catalog_catalogrecord WHERE title_id = other.id AND visible)
    ORDER BY other.id DESC LIMIT %s
"""


class TitleLinks(NamedTuple):
    sources: list[int]  # the books or serials that it is in
    parts: list[int]  # its analytics
    relatives: list[tuple[LinkKind, int]]  # what each title is to this one
    other_edition_records: set[int]  # its own subordinate records that describe an edition


def links_of(title: PublicTitle) -> TitleLinks:
    members = id_array(member.id for member in title.members)
    found = sorted(select_often(_LINKS, members, members))
    outward, inward = ([row[2:] for row in found if row[1] == end] for end in ("source", "target"))
    sources, parts, relatives, editions = [], [], [], set()
    for kind, other, record_id in outward:
        if kind == LinkKind.MOTHER:
            editions.add(record_id)
        elif kind in _UPWARD:
            sources.append(other)
        elif kind == LinkKind.CHILD:
            parts.append(other)
        elif kind in SERIAL_OPPOSITES:
            relatives.append((LinkKind(kind), other))
    for kind, other, _ in inward:
        if kind in _UPWARD:
            parts.append(other)
        elif kind == LinkKind.CHILD:
            sources.append(other)
        elif kind in SERIAL_OPPOSITES:
            relatives.append((SERIAL_OPPOSITES[LinkKind(kind)], other))
    return TitleLinks(
        sorted(set(sources) - {title.id}),
        sorted(set(parts) - {title.id}),
        [each for each in dict.fromkeys(relatives) if each[1] != title.id],
        editions,
    )


def other_editions(title_id: int) -> list[int]:
    """The other public titles of the same work."""
    return [id_ for (id_,) in select_often(_EDITIONS, title_id, _MOST_EDITIONS)]
