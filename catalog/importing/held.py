"""Entries that an import held back because their record was edited here."""

from dataclasses import replace

from django.db.models import F, QuerySet

from catalog.formats.common.copy_fields import lift_copies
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
    if job.headings is not None or row.format != job.format:
        # The entry is the record itself, with the values of the file's rows.
        content, copies, layout = lift_copies(format_, record)
        state = replace(
            RecordState.of(row),
            content=content,
            copies=copies,
            copy_layout=layout,
            deleted=False,
            digest=entry.digest or row.digest,
            edited_by_hand=False,
        )
    else:
        number = format_.control_number(record)[:LONGEST_NUMBER]
        arriving = arriving_state(
            job, format_, record, number, entry.digest or record_digest(record), []
        )
        state = updated_state(row, arriving, format_)
    writer.save(row, state, mfns_are_positions=record.mfn is None)
    count_as_updated(job, entry, row)


def keep_record(job: Import, entry: ImportEntry, row: CatalogRecord, writer: Writer) -> None:
    """The record takes the entry's digest, so that the same change is not asked about again."""
    writer.save(
        row, replace(RecordState.of(row), digest=entry.digest or record_digest(arrived(entry)))
    )
    job.entries.filter(position=entry.position).update(outcome=Outcome.UNCHANGED, problems=None)


def count_as_updated(job: Import, entry: ImportEntry, row: CatalogRecord) -> None:
    job.entries.filter(position=entry.position).update(
        outcome=Outcome.UPDATED, version=row.version, problems=None
    )
    Import.objects.filter(id=job.pk).update(updated=F("updated") + 1, unchanged=F("unchanged") - 1)
