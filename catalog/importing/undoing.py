"""Takes an import back, a batch to a transaction. Run again, it goes on where it stopped."""

from collections.abc import Callable, Sequence

from django.db.models import QuerySet

from catalog.models import CatalogRecord, Import, ImportEntry, Person
from catalog.models.imports import Outcome
from catalog.models.sql import execute
from catalog.storage.removal import remove_records
from catalog.storage.revisions import states_at
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer, writing

_BATCH = 400


def written_entries(job: Import) -> QuerySet[ImportEntry]:
    return job.entries.filter(outcome__in=[Outcome.CREATED, Outcome.UPDATED])


def undo_entries(job: Import, person: Person | None, progress: Callable[[float], None]) -> None:
    waiting = written_entries(job).filter(undone=None).defer("raw", "unapplied", "problems")
    total, done, last = waiting.count(), 0, 0
    while True:
        with writing(person, job=job) as writer:
            entries = list(waiting.filter(position__gt=last).order_by("position")[:_BATCH])
            if not entries:
                _give_numbers_back(job.library_id)
                return
            _undo(entries, job, writer)
        done, last = done + len(entries), entries[-1].position
        progress(done / max(total, done))


def _undo(entries: Sequence[ImportEntry], job: Import, writer: Writer) -> None:
    records = CatalogRecord.objects.defer("described", "profile").prefetch_related("items")
    rows = records.in_bulk([each.record_id for each in entries])
    pairs = [(each, rows[each.record_id]) for each in entries if each.record_id]
    versions = [(row.pk, entry.version or 0) for entry, row in pairs]
    as_left = states_at([each for each in versions if rows[each[0]].version != each[1]])
    before = states_at([(id_, version - 1) for id_, version in versions if version > 1])
    going, returning, left_alone = [], [], []
    for entry, row in pairs:
        if row.discarded:
            continue
        if row.pk in as_left and _has_changed(row, as_left[row.pk]):
            left_alone.append(entry.position)
        elif entry.outcome == Outcome.CREATED:
            going.append(row)
        elif row.pk in before:
            returning.append(row)
    for by_position in (True, False):
        alike = (row for row in returning if (row.numbering == "generated") == by_position)
        writer.save_all({row: before[row.pk] for row in alike}, mfns_are_positions=by_position)
    remove_records(writer, going, discard=True)
    seen = job.entries.filter(position__in=[each.position for each in entries])
    seen.update(undone=True)
    seen.filter(position__in=left_alone).update(undone=False)


def _has_changed(row: CatalogRecord, left: RecordState) -> bool:
    """A new version alone is no change: a later import may have been undone, or a format mapped
    again."""
    is_same_text = row.content.fields == left.content.fields and row.copies() == list(left.copies)
    if not is_same_text and (row.edited_by_hand or not row.local_format_id):
        return True
    now = (row.edited_by_hand, row.digest, row.published, row.deleted_at is not None)
    return now != (left.edited_by_hand, left.digest, left.published, left.deleted)


def _give_numbers_back(library_id: int) -> None:
    """So that the file, imported again, is numbered as it would have been the first time."""
    execute(
        """
        UPDATE catalog_organisation library SET last_number = (
            SELECT coalesce(max(number), 0) FROM (
                SELECT CASE WHEN control_number ~ '^[0-9]{1,18}$' THEN control_number::bigint END
                FROM catalog_catalogrecord WHERE library_id = library.id AND NOT discarded
            ) used (number) WHERE number <= library.last_number
        ) WHERE id = %s
        """,
        library_id,
    )
