"""What can be settled only when the whole file is in."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from catalog.models import CatalogRecord, Import, Item, RecordLink
from catalog.models.imports import EntryQuerySet
from catalog.models.links import POSITION
from catalog.models.sql import first_for_each, update_rows
from catalog.records.problems import Problem, gettext_noop
from catalog.storage.writer import writing

_BATCH = 500
_MOST_NUMBERS_NAMED = 5
_SHARED_INVENTORY = gettext_noop(
    "Another copy in the library has the inventory number %(numbers)s."
)


def link_by_position(job: Import) -> None:
    """An ISO file has no MFNs, so a link to MFN 7 is tried on the file's seventh record."""
    waiting = RecordLink.objects.waiting().filter(library_id=job.library_id, key_type=POSITION)
    for own in _places(job.entries.all()) if waiting.exists() else ():
        links = waiting.filter(source_id__any=own, key__regex="^[0-9]{1,9}$")
        named = [
            (id_, source, int(key)) for id_, source, key in links.values_list("id", "source", "key")
        ]
        there = job.entries.filter(position__any=[place for _, _, place in named]).exclude(
            record=None
        )
        targets = dict(there.values_list("position", "record"))
        found = [
            (id_, targets[at]) for id_, source, at in named if targets.get(at, source) != source
        ]
        if found:
            with writing(job.person, job=job) as writer:
                writer.attach(found, own | {id_: place for place, id_ in targets.items()})


def _places(entries: EntryQuerySet) -> Iterator[dict[int, int]]:
    """A batch at a time, each record with its position in the file."""
    for batch in entries.exclude(record=None).stretches(_BATCH):
        yield dict(batch.values_list("record", "position"))


def _shared_numbers(library_id: int, record_ids: Collection[int]) -> dict[int, list[str]]:
    numbered = Item.objects.filter(record_id__any=record_ids).exclude(inventory_key="")
    own = list(numbered.values_list("record", "inventory", "inventory_key"))
    live = Item.objects.filter(library=library_id, record__deleted_at=None).order_by()
    found = first_for_each(live.values_list("id"), "inventory_key", (key for *_, key in own), 2)
    uses, shared = Counter(key for key, _ in found), defaultdict(list)
    for record_id, number, key in own:
        if uses[key] > 1:
            shared[record_id].append(number)
    return shared


def flag_shared_inventory_numbers(job: Import) -> None:
    for records_written in _places(job.entries.written()):
        if not (shared := _shared_numbers(job.library_id, records_written)):
            continue
        with writing(job.person, job=job) as writer:
            records = CatalogRecord.objects.only("title", "arrival_problems")
            rows = list(records.filter(id__in=shared))
            for row in rows:
                numbers = ", ".join(list(dict.fromkeys(shared[row.pk]))[:_MOST_NUMBERS_NAMED])
                problem = Problem("shared-inventory", _SHARED_INVENTORY, {"numbers": numbers})
                others = [
                    each for each in row.arrival_problems or () if each["code"] != problem.code
                ]
                row.arrival_problems = [*others, problem.to_json()]
            flagged = [{"id": row.pk, "arrival_problems": row.arrival_problems} for row in rows]
            update_rows(CatalogRecord, flagged)
            writer.reindex({row.pk: row.title_id for row in rows})
