"""Keeps the link table in step with records' fields, in whatever order the records arrive."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from catalog.models import CatalogRecord, RecordLink
from catalog.models.formats import Formats
from catalog.models.links import POSITION
from catalog.models.sql import first_for_each, insert_rows, update_rows
from catalog.records.links import SERIAL_OPPOSITES, Link

_COLUMNS = ("source_id", "library_id", "kind", "key_type", "key", "tag", "label", "target_id")
_MOST_CANDIDATES = 5


class _Waiting(NamedTuple):
    id: int
    source_id: int
    library_id: int
    key_type: str
    key: str


class _Target(NamedTuple):
    id: int
    library_id: int
    control_number: str
    numbering: str
    issn: str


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
    live = CatalogRecord.objects.live().values_list(*_Target._fields)
    waiting = RecordLink.objects.waiting().exclude(key_type=POSITION).values_list(*_Waiting._fields)
    arrived = list(map(_Target._make, live.filter(id__any=record_ids)))
    keys = {key for each in arrived for key in (each.control_number, each.issn)}
    for_them = waiting.filter(library_id__any={each.library_id for each in arrived}, key__in=keys)
    found = _pairs(map(_Waiting._make, for_them), arrived)
    own = defaultdict(list)
    for link in map(_Waiting._make, waiting.filter(source_id__any=record_ids)):
        own[link.library_id, link.key_type].append(link)
    for (library_id, key_type), links in own.items():
        targets = live.filter(library=library_id)
        if key_type == "mfn":
            targets = targets.exclude(numbering=CatalogRecord.Numbering.OWN)
        elif key_type == "issn":
            targets = targets.exclude(issn="")  # which lets the partial index serve
        column = "issn" if key_type == "issn" else "control_number"
        near = first_for_each(targets, column, (link.key for link in links), _MOST_CANDIDATES)
        found |= _pairs(links, [_Target._make(row[1:]) for row in near])
    return attach(list(found), formats)


def _pairs(links: Iterable[_Waiting], targets: Iterable[_Target]) -> set[tuple[int, int]]:
    """Each link with the records that its key could name."""
    named = defaultdict(list)
    for target in targets:
        named[target.library_id, "control_number", target.control_number].append(target.id)
        named[target.library_id, "issn", target.issn].append(target.id)
        if target.numbering != CatalogRecord.Numbering.OWN:
            named[target.library_id, "mfn", target.control_number].append(target.id)
    return {
        (link.id, target_id)
        for link in links
        for target_id in named[link.library_id, link.key_type, link.key]
        if target_id != link.source_id
    }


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
