"""What a list of results shows of each title, read from the database, which has the last word
on what is visible."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import orjson

from catalog.models import CatalogRecord, Organisation
from catalog.models.directory import directory
from catalog.models.sql import as_text
from catalog.records.description import Description


@dataclass(frozen=True, slots=True)
class Hit:
    title_id: int
    record_id: int
    description: Description
    call_number: str  # only inside one library's catalogue
    libraries: list[Organisation]


def load_hits(title_ids: Sequence[int], within: Organisation | None = None) -> list[Hit]:
    """In the order given. Inside a library's catalogue, its own record describes the title."""
    own_library = within.pk if within and within.is_library else 0
    holders = CatalogRecord.objects.best_and_holders(title_ids, own_library)
    best = CatalogRecord.objects.filter(id__any=holders)
    rows = best.values_list("title", "id", as_text("described"), "library", "call_number")
    in_order = directory().in_order
    hits = {
        title_id: Hit(
            title_id,
            record_id,
            Description.from_json(orjson.loads(described)),
            call_number if library_id == own_library else "",
            in_order(holders[record_id]),
        )
        for title_id, record_id, described, library_id, call_number in rows
    }
    return [hits[each] for each in title_ids if each in hits]


def call_numbers(title_ids: Collection[int]) -> dict[tuple[int, int], str]:
    """By title and library."""
    shelved = CatalogRecord.objects.members_of(title_ids).exclude(call_number="").order_by("-id")
    rows = shelved.values_list("title", "library", "call_number")
    return {(title_id, library_id): mark for title_id, library_id, mark in rows}
