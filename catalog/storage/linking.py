"""Keeps the link table in step with records' fields, in whatever order the records arrive."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from catalog.models import CatalogRecord, RecordLink
from catalog.models.formats import Formats
from catalog.models.links import POSITION
from catalog.models.sql import id_array, insert_rows, select, update_rows
from catalog.records.links import SERIAL_OPPOSITES, Link

_COLUMNS = ("source_id", "library_id", "kind", "key_type", "key", "tag", "label", "target_id")
_MOST_CANDIDATES = 5
_FITS = """
    target.library_id = link.library_id AND target.deleted_at IS NULL
    AND target.id <> link.source_id
"""
_BY_NUMBER = f"""
    {_FITS} AND target.control_number = link.key
    AND (link.key_type = 'control_number' OR link.key_type = 'mfn' AND target.numbering <> 'own')
"""
_BY_ISSN = f"{_FITS} AND link.key_type = 'issn' AND target.issn = link.key AND target.issn <> ''"
_CANDIDATES = " UNION ".join(
    f"""
    SELECT link.id, target.id FROM catalog_recordlink link, LATERAL (
        SELECT id FROM catalog_catalogrecord target WHERE {condition} LIMIT {_MOST_CANDIDATES}
    ) target WHERE link.source_id = ANY(%s::bigint[]) AND link.target_id IS NULL
    UNION
    SELECT link.id, target.id FROM catalog_catalogrecord target, LATERAL (
        SELECT id FROM catalog_recordlink link WHERE link.target_id IS NULL AND {condition} OFFSET 0
    ) link WHERE target.id = ANY(%s::bigint[])
    """
    for condition in (_BY_NUMBER, _BY_ISSN)
)


def add_links(library_id: int, links: Iterable[tuple[int, Link]], mfns_are_positions: bool) -> None:
    rows = (_row(source, library_id, link, mfns_are_positions) for source, link in links)
    insert_rows(RecordLink, _COLUMNS, rows)


def replace_links(
    links_by_row: Mapping[CatalogRecord, Sequence[Link]], mfns_are_positions: bool
) -> set[int]:
    """A link that is still written the same way keeps the target that it had. Returns the
    records that have such a target."""
    stored = RecordLink.objects.filter(source__in=list(links_by_row))
    earlier = {(each.source_id, each.kind, each.key): each for each in stored}
    rows, linked = [], set()
    for row, links in links_by_row.items():
        for link in links:
            kept = earlier.get((row.pk, link.kind, link.key))
            by_position = kept.key_type == POSITION if kept else mfns_are_positions
            target_id = kept.target_id if kept else None
            rows.append(_row(row.pk, row.library_id, link, by_position, target_id))
            if target_id:
                linked.add(row.pk)
    if earlier:
        stored.delete()
    insert_rows(RecordLink, _COLUMNS, rows)
    return linked


def _row(
    source_id: int, library_id: int, link: Link, by_position: bool, target_id: int | None = None
) -> tuple[object, ...]:
    key_type = POSITION if by_position and link.key_type == "mfn" else link.key_type
    return (
        source_id,
        library_id,
        link.kind.value,
        key_type,
        link.key,
        link.tag,
        link.label,
        target_id,
    )


def resolve_links(record_ids: Collection[int], formats: Formats) -> set[int]:
    """Resolve these records' links, and those that waited for them. Returns the sources."""
    return attach(select(_CANDIDATES, *[id_array(record_ids)] * 4), formats)


def attach(
    candidates: Sequence[tuple[int, int]],
    formats: Formats,
    positions: Mapping[int, int] | None = None,
) -> set[int]:
    """Of these (link, target) pairs, keep the plausible. `positions` stand in for MFNs."""
    if not candidates:
        return set()
    links = RecordLink.objects.in_bulk({link for link, _ in candidates})
    ids = {target for _, target in candidates} | {link.source_id for link in links.values()}
    rows = CatalogRecord.objects.defer("described").in_bulk(ids)
    contents = {
        id_: replace(row.content, mfn=positions[id_]) if positions else row.content
        for id_, row in rows.items()
    }
    plausible: dict[int, list[int]] = defaultdict(list)
    for link_id, target_id in sorted(candidates):
        link = links[link_id]
        source = rows[link.source_id]
        format_ = source.cataloguing_format(formats)
        if rows[target_id].format == source.format and format_.is_plausible_link(
            contents[source.pk], link.as_link(), contents[target_id]
        ):
            plausible[link_id].append(target_id)
    resolved = []
    for link_id, targets in plausible.items():
        # Two possible mothers are none; two records of one serial are both right.
        if len(targets) == 1 or links[link_id].kind in SERIAL_OPPOSITES:
            resolved.append({"id": link_id, "target_id": targets[0]})
    update_rows(RecordLink, resolved)
    return {links[each["id"]].source_id for each in resolved}
