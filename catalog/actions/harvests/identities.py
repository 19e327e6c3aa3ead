"""Keeps each OAI identifier and its record together.

An import knows a MARC record by its 001. So each identifier is given, once, a 001 that no other
harvested record of the library has: the record's own if possible, otherwise the identifier.
"""

from collections.abc import Iterable, Iterator
from hashlib import sha256
from itertools import islice
from typing import TypeVar

from catalog.exchange.spool import Spool
from catalog.importing.survey import LONGEST_NUMBER
from catalog.models import Feed, HarvestedRecord, Import

_BATCH = 1000
_T = TypeVar("_T")


def number_records(feed: Feed, spool: Spool) -> None:
    of_library = HarvestedRecord.objects.filter(feed__library=feed.library_id)
    for batch in _batches(spool.live()):
        known = feed.records.filter(identifier__in=[identifier for identifier, _ in batch])
        numbers = dict(known.values_list("identifier", "control_number"))
        holders = of_library.filter(control_number__in=[own[:LONGEST_NUMBER] for _, own in batch])
        # A repository that renames an item deletes one identifier and adds another.
        taken = {
            each.control_number
            for each in holders
            if each.feed_id != feed.pk or not spool.is_deleted(each.identifier)
        }
        new = []
        for identifier, own in batch:
            if identifier not in numbers:
                is_usable = 0 < len(own) <= LONGEST_NUMBER and own not in taken
                number = numbers[identifier] = own if is_usable else _as_number(identifier)
                taken.add(number)
                new.append(HarvestedRecord(feed=feed, identifier=identifier, control_number=number))
            spool.give_number(identifier, numbers[identifier])
        HarvestedRecord.objects.bulk_create(new)


def remember_records(feed: Feed, spool: Spool, imported: Import) -> set[int]:
    """Returns the records that an identifier has left, because the import took it for new."""
    left = set()
    for batch in _batches(enumerate((identifier for identifier, _ in spool.live()), 1)):
        entries = imported.entries.filter(position__range=(batch[0][0], batch[-1][0]))
        records = dict(entries.exclude(record=None).values_list("position", "record"))
        arrived = {identifier: records[at] for at, identifier in batch if at in records}
        changed = []
        for each in feed.records.filter(identifier__in=arrived):
            if each.record_id != arrived[each.identifier]:
                if each.record_id:
                    left.add(each.record_id)
                each.record_id = arrived[each.identifier]
                changed.append(each)
        HarvestedRecord.objects.bulk_update(changed, ["record"])
    return left


def release_deleted(feed: Feed, spool: Spool) -> set[int]:
    """Parts the deleted identifiers from their records, and returns those records."""
    records: set[int] = set()
    for identifiers in _batches(spool.deleted()):
        gone = feed.records.filter(identifier__in=identifiers)
        records.update(gone.exclude(record=None).values_list("record", flat=True))
        gone.update(record=None)
    return records


def unclaimed(record_ids: set[int]) -> set[int]:
    claimed = HarvestedRecord.objects.filter(record__in=record_ids)
    return record_ids.difference(claimed.values_list("record", flat=True))


def _as_number(identifier: str) -> str:
    fits = len(identifier) <= LONGEST_NUMBER
    return identifier if fits else sha256(identifier.encode()).hexdigest()


def _batches(values: Iterable[_T]) -> Iterator[list[_T]]:
    remaining = iter(values)
    while batch := list(islice(remaining, _BATCH)):
        yield batch
