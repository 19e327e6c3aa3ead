"""Entries that an import held back because their record was edited here."""

from dataclasses import replace

from django.db.models import F, QuerySet

from catalog.importing.planning import arriving_state
from catalog.importing.storing import updated_state
from catalog.importing.survey import LONGEST_NUMBER
from catalog.models import CatalogRecord, Import, ImportEntry
from catalog.models.imports import Outcome
from catalog.records.hashing import record_digest
from catalog.records.record import Record, fields_from
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer


def held_entries(job: Import) -> QuerySet[ImportEntry]:
    if job.is_undone:
        return job.entries.none()
    return job.entries.filter(outcome=Outcome.HELD, record__discarded=False).order_by("position")


def arrived(entry: ImportEntry) -> Record:
    stored = entry.unapplied or {}
    return Record(fields_from(stored["fields"]), stored["leader"], stored["mfn"])


def apply_entry(job: Import, entry: ImportEntry, row: CatalogRecord, writer: Writer) -> None:
    record, format_ = arrived(entry), row.cataloguing_format(writer.formats)
    number = format_.control_number(record)[:LONGEST_NUMBER]
    state = arriving_state(job, format_, record, number, record_digest(record), [])
    writer.save(row, updated_state(row, state, format_), mfns_are_positions=record.mfn is None)
    count_as_updated(job, entry, row)


def keep_record(job: Import, entry: ImportEntry, row: CatalogRecord, writer: Writer) -> None:
    """The record takes the entry's digest, so that the same change is not asked about again."""
    writer.save(row, replace(RecordState.of(row), digest=record_digest(arrived(entry))))
    job.entries.filter(position=entry.position).update(outcome=Outcome.UNCHANGED, problems=None)


def count_as_updated(job: Import, entry: ImportEntry, row: CatalogRecord) -> None:
    job.entries.filter(position=entry.position).update(
        outcome=Outcome.UPDATED, version=row.version, problems=None
    )
    Import.objects.filter(id=job.pk).update(updated=F("updated") + 1, unchanged=F("unchanged") - 1)
