"""Reads what listings and cards show. Only the public part of a record gets this far."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from catalog.models import CatalogRecord, Item
from catalog.models.formats import Formats
from catalog.printing.progress import Progress
from catalog.records.copy import Status, inventory_key
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Description, joined
from catalog.records.links import LinkKind
from catalog.records.record import Record

_UNCONTROLLED = "653"
# `863 BOR`, `537, M154` and `863/B732`; in `537/538` the stroke is part of the class.
_BETWEEN_LINES = re.compile(r"[,;/]?\s[\s,;/]*|(?<=[0-9)])/(?=[A-Za-z])")
_COLUMNS = ("library_id", "title_id", "parent_id", "described", "richness", "call_number")


class Held(NamedTuple):
    """The public values of a copy."""

    inventory: str
    volume: str
    call_number: str
    is_withdrawn: bool
    edition: Description | None = None  # if it is a copy of one of the other editions


@dataclass(slots=True)
class Work:
    """A record, with the other editions and the copies of those that depend on it."""

    library_id: int
    title_id: int
    richness: int
    description: Description
    call_number: str
    topics: list[str] = field(default_factory=list)
    other_editions: list[Description] = field(default_factory=list)
    copies: list[Held] = field(default_factory=list)
    record_id: int = 0

    @property
    def is_withdrawn(self) -> bool:
        return bool(self.copies) and all(each.is_withdrawn for each in self.copies)

    @property
    def call_numbers(self) -> str:
        own = (each.call_number for each in self.copies if not each.is_withdrawn)
        return " ; ".join(dict.fromkeys(filter(None, own))) or self.call_number

    @property
    def inventory(self) -> str:
        held = (each for each in self.copies if each.inventory and not each.is_withdrawn)
        return ", ".join(
            joined(" ", each.inventory, each.volume and f"({each.volume})")
            for each in sorted(held, key=lambda each: inventory_key(each.inventory))
        )


def load_works(record_ids: list[int], progress: Progress, with_topics: bool = False) -> list[Work]:
    """`with_topics` moves uncontrolled terms (BIBES field 76) from the subjects to `topics`."""
    works: dict[int, Work] = {}
    formats = Formats()
    for ids in progress.batches(record_ids):
        rows = list(CatalogRecord.objects.live().filter(id__in=ids).only(*_COLUMNS).order_by("id"))
        wanted = [id_ for row in rows if (id_ := row.parent_id or row.pk) not in works]
        roots = CatalogRecord.objects.filter(id__in=wanted).order_by("id")
        for root in roots.prefetch_related("links__target") if with_topics else roots:
            work = works[root.pk] = Work(
                root.library_id,
                root.title_id,
                root.richness,
                root.description,
                root.call_number,
                record_id=root.pk,
            )
            if with_topics and work.description.subjects:
                work.description.subjects, work.topics = _subjects(root.public_marc(formats))
        _add_copies_and_editions(works, rows)
    return list(works.values())


def split_call_number(call_number: str, description: Description) -> list[str]:
    """Class over book number, as the record has them or else a word a line."""
    if call_number in ("", " ".join(description.call_number)) and len(description.call_number) > 1:
        return list(description.call_number)
    parts = _BETWEEN_LINES.split(call_number or " ".join(description.call_number))
    return list(filter(None, parts))


def _subjects(marc: Record) -> tuple[list[str], list[str]]:
    controlled = [each for each in marc.fields if each.tag[0] == "6" and each.tag != _UNCONTROLLED]
    headings, topics = (
        describe(Crosswalked(Record(fields, marc.leader))).subjects if fields else []
        for fields in (controlled, list(marc.all(_UNCONTROLLED)))
    )
    return headings, topics


def _add_copies_and_editions(works: dict[int, Work], rows: list[CatalogRecord]) -> None:
    dependents = CatalogRecord.objects.filter(id__in=[row.pk for row in rows if row.parent_id])
    editions = set(dependents.filter(links__kind=LinkKind.MOTHER).values_list("id", flat=True))
    copies = defaultdict(list)
    for record, *values in Item.objects.filter(record__in=rows).values_list(
        "record", "inventory", "volume", "call_number", "status"
    ):
        copies[record].append(values)
    for row in rows:
        work, edition = works[row.parent_id or row.pk], None
        if row.pk in editions:
            edition = row.description
            work.other_editions.append(edition)
        usual = " ".join(row.described.get("call_number") or work.description.call_number)
        work.copies += [
            Held(inventory, volume, call_number or usual, status == Status.WITHDRAWN, edition)
            for inventory, volume, call_number, status in copies[row.pk]
        ]


def completed(own: Description, parent: Description) -> Description:
    """A dependent record may say only what differs from the record that it depends on."""
    if not own.title_proper and not own.imprint and not own.edition:
        return replace(parent, call_number=own.call_number or parent.call_number)
    if not own.title_proper:
        own = replace(own, title_proper=parent.title, filing_title=parent.filing_title)
    if not own.authors:
        own = replace(own, authors=parent.authors, has_main_author=parent.has_main_author)
    return replace(own, call_number=own.call_number or parent.call_number)
