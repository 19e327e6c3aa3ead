"""Recognises a changed record as one that the library has, so that it is updated, not doubled.

Overwriting the wrong book is worse than doubling one, so a number alone is not trusted: files
from different systems reuse numbers, and an ISIS ISO file has none.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from catalog.models import CatalogRecord, Item, Revision
from catalog.models.formats import Formats
from catalog.models.records import RecordQuerySet
from catalog.models.sql import first_for_each
from catalog.records.copy import Copy, inventory_key
from catalog.records.description import Description
from catalog.records.identifiers import isbn_key
from catalog.records.record import Record
from catalog.records.text import folded_phrase
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState

Numbering = CatalogRecord.Numbering
SHARED_NUMBER = "shared-number"
_MOST_CANDIDATES = 20


class _Version(NamedTuple):
    state: RecordState
    description: Description
    title_hash: int


class Recogniser:
    """Gives each stored record to one entry of the file at most."""

    def __init__(self, library_id: int, stored: RecordQuerySet, is_resend: bool) -> None:
        self._library_id = library_id
        self._stored = stored
        # When most of the file is known, a record's place in it says something.
        self._is_resend = is_resend
        self._claimed = bytearray()

    def claim(self, record_ids: Iterable[int]) -> None:
        for id_ in record_ids:
            self._claimed.extend(bytes(max(0, id_ // 8 + 1 - len(self._claimed))))
            self._claimed[id_ // 8] |= 1 << id_ % 8

    def recognise(self, arrivals: Sequence[NewRecord]) -> dict[int, CatalogRecord]:
        """The stored record of each position that has one."""
        numbers = self._find("control_number", [_number(each) for each in arrivals])
        titles = self._find("title_hash", [each.derived.title_hash for each in arrivals])
        keys = [_inventory_keys(each.state.copies) for each in arrivals]
        copies = self._find("inventory_key", [key for each in keys for key in each])
        ids = {
            id_ for found in (numbers, titles, copies) for each in found.values() for id_ in each
        }
        unclaimed = self._stored.filter(id__in=[id_ for id_ in ids if not self._is_claimed(id_)])
        rows = unclaimed.prefetch_related("items").in_bulk()
        versions = _versions(list(rows.values()))
        recognised = {}
        for arrival, own_keys in zip(arrivals, keys, strict=True):
            near = {*numbers[_number(arrival)], *titles[arrival.derived.title_hash]}
            near.update(id_ for key in own_keys for id_ in copies[key])
            scores = [
                (self._likeness(arrival, known), -id_)
                for id_ in near
                if not self._is_claimed(id_)
                for known in versions.get(id_, ())
            ]
            score, negated_id = max(scores, default=(0, 0))
            if score:
                recognised[arrival.position] = rows[-negated_id]
                self.claim([-negated_id])
        return recognised

    def _is_claimed(self, id_: int) -> bool:
        return id_ // 8 < len(self._claimed) and bool(self._claimed[id_ // 8] >> id_ % 8 & 1)

    def _find(self, column: str, values: Sequence[str | int]) -> dict[str | int, list[int]]:
        rows = (
            Item.objects.order_by().values_list("record")
            if column == "inventory_key"
            else CatalogRecord.objects.values_list("id")
        )
        own, found = rows.filter(library=self._library_id), defaultdict(list)
        for value, id_ in first_for_each(own, column, values, _MOST_CANDIDATES):
            found[value].append(id_)
        return found

    def _likeness(self, arrival: NewRecord, known: _Version) -> float:
        """Zero if they are different records."""
        state, stored = arrival.state, known.state
        new, old = arrival.derived.description, known.description
        same_number = _number(arrival) == stored.control_number
        same_title = arrival.derived.title_hash == known.title_hash
        new_copies, old_copies = _inventory_keys(state.copies), _inventory_keys(stored.copies)
        same_copy, other_copies = bool(new_copies & old_copies), _clash(new_copies, old_copies)
        overlap = _overlap(state.content, stored.content)
        if _is_identifying(state) and _is_identifying(stored):
            is_other_book = other_copies or _contradict(new, old)
            fits = same_title or same_copy or overlap >= 0.5 or not is_other_book
            return 5 + same_title + overlap if same_number and fits else 0
        same_place = same_number and (
            state.numbering == stored.numbering == Numbering.MFN
            or (self._is_resend and state.numbering != Numbering.OWN)
        )
        if other_copies and not (same_place and same_title):
            return 0
        if not (same_place or same_copy) and _contradict(new, old):
            return 0
        signs = same_place + same_title + same_copy + (overlap >= 0.5)
        return signs + overlap if signs >= 2 else 0


def _versions(rows: Sequence[CatalogRecord]) -> dict[int, list[_Version]]:
    """Each as it is and, if staff have edited it, as it last arrived: the file knows only that."""
    found = {r.pk: [_Version(RecordState.of(r), r.description, r.title_hash)] for r in rows}
    edited, formats = {row.pk: row for row in rows if row.edited_by_hand}, Formats()
    unedited = Revision.objects.filter(record__in=list(edited), state__edited_by_hand=False)
    latest = unedited.order_by("record_id", "-version").distinct("record_id")
    for id_, stored in latest.values_list("record_id", "state"):
        then = NewRecord.of(edited[id_].cataloguing_format(formats), RecordState.from_json(stored))
        found[id_].append(_Version(then.state, then.derived.description, then.derived.title_hash))
    return found


def _number(arrival: NewRecord) -> str:
    return arrival.state.control_number or str(arrival.position)


def _is_identifying(state: RecordState) -> bool:
    is_shared = any(each.code == SHARED_NUMBER for each in state.arrival_problems)
    return state.numbering == Numbering.OWN and not is_shared


def _inventory_keys(copies: Sequence[Copy]) -> set[str]:
    return {inventory_key(each.inventory) for each in copies} - {""}


def _clash(some: set[str], others: set[str]) -> bool:
    return bool(some and others and some.isdisjoint(others))


def _contradict(one: Description, other: Description) -> bool:
    def facts(description: Description) -> list[set[str]]:
        return [
            {folded_phrase(author.name) for author in description.authors},
            set(map(folded_phrase, description.publishers)),
            set(map(isbn_key, description.isbns)),
            {folded_phrase(description.edition)} - {""},
            {str(description.year)} - {"None"},
            {description.source} - {""},
        ]

    return any(map(_clash, facts(one), facts(other)))


def _overlap(one: Record, other: Record) -> float:
    """The share of the longer record's text that is in fields that both have."""
    some, others = set(one.fields), set(other.fields)
    shared, *totals = (sum(len(f.value) for f in each) for each in (some & others, some, others))
    return shared / max(*totals, 1)
