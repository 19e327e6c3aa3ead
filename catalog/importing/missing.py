"""The records that earlier files brought and a full resend lacks, withdrawn and brought back."""

from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import islice

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from catalog.importing.held import apply_entry, count_as_updated
from catalog.importing.holdings import ONLY_HOLDINGS
from catalog.importing.storing import send_to_the_bin
from catalog.models import CatalogRecord, Harvest, Import, ImportEntry, Job, Person, Withdrawal
from catalog.models.imports import Outcome
from catalog.models.records import RecordQuerySet
from catalog.storage.state import RecordState
from catalog.storage.writer import writing

_BATCH = 200


def missing_records(job: Import) -> RecordQuerySet:
    """None unless this is the latest file of its kind, was read to its end, and repeats records
    that the library had. Records catalogued here are never missing."""
    if harvest := job.harvests.first():
        return _missing_from_feed(job, harvest)
    alike = Import.objects.filter(
        library=job.library_id, format=job.format, local_format=job.local_format_id, harvests=None
    ).exclude(Q(state=Import.State.UNDONE) | Q(problems__contains=[{"code": ONLY_HOLDINGS.code}]))
    is_resend = job.state == Import.State.DONE and job.updated + job.unchanged > 0
    if not is_resend or alike.order_by("id").last() != job:
        return CatalogRecord.objects.none()
    brought = ImportEntry.objects.filter(job__in=alike.filter(id__lt=job.pk))
    return CatalogRecord.objects.live().filter(
        Exists(brought.filter(record=OuterRef("pk"))),
        ~Exists(job.entries.filter(record=OuterRef("pk"))),
        library=job.library_id,
    )


def _missing_from_feed(job: Import, harvest: Harvest) -> RecordQuerySet:
    """Only a harvest of everything tells, as a server need not declare what it has dropped."""
    if harvest.since or harvest.state != Job.State.DONE or job.state != Import.State.DONE:
        return CatalogRecord.objects.none()
    later = harvest.feed.harvests.filter(id__gte=harvest.pk).values("imported")
    return CatalogRecord.objects.live().filter(
        ~Exists(ImportEntry.objects.filter(job__in=later, record=OuterRef("pk"))),
        id__in=harvest.feed.records.values("record"),
    )


def withdraw(
    job: Import,
    only: Collection[int] | None,
    person: Person | None,
    progress: Callable[[float], None],
) -> None:
    missing = missing_records(job)
    chosen = missing if only is None else missing.filter(id__in=only)
    ids = list(chosen.order_by("id").values_list("id", flat=True))
    for start in range(0, len(ids), _BATCH):
        with writing(person, job=job) as writer:
            batch = CatalogRecord.objects.live().filter(id__in=ids[start : start + _BATCH])
            rows = list(batch.prefetch_related("items"))
            send_to_the_bin(job, rows, writer)
        progress((start + len(rows)) / len(ids))


def still_withdrawn() -> QuerySet[Withdrawal]:
    """Those whose record nobody has taken out of the bin, or emptied from it."""
    return Withdrawal.objects.filter(record__version=F("version"))


def bring_back(job: Import, person: Person | None, progress: Callable[[float], None]) -> None:
    waiting = still_withdrawn().filter(job=job).select_related("record").order_by("record")
    total, done = waiting.count(), 0
    while done < total:
        with writing(person, job=job) as writer:
            batch = list(waiting.prefetch_related("record__items")[:_BATCH])
            rows = (each.record for each in batch)
            writer.save_all({row: replace(RecordState.of(row), deleted=False) for row in rows})
            Withdrawal.objects.filter(id__in=[each.pk for each in batch]).delete()
        done += _BATCH
        progress(min(1, done / total))


def bring_back_returned(job: Import) -> None:
    """A record withdrawn because one file lacked it returns when a later file has it."""
    withdrawn = still_withdrawn().filter(job__library=job.library_id)
    if not withdrawn.exists():
        return
    returned = job.entries.filter(record__in=withdrawn.values("record"))
    positions = iter(list(returned.order_by("position").values_list("position", flat=True)))
    while batch := list(islice(positions, _BATCH)):
        with writing(job.person, job=job) as writer:
            for entry in returned.filter(position__in=batch):
                row = CatalogRecord.objects.get(id=entry.record_id or 0)
                if entry.outcome == Outcome.UNCHANGED:
                    writer.save(row, replace(RecordState.of(row), deleted=False))
                    count_as_updated(job, entry, row)
                elif not row.edited_by_hand:
                    apply_entry(job, entry, row, writer)
    job.refresh_from_db()
