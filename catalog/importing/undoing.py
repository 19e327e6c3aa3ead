"""Takes an import back, a batch to a transaction. Run again, it goes on where it stopped."""

from collections.abc import Callable, Mapping, Sequence

from django.db.models import Max, QuerySet

from catalog.models import CatalogRecord, Import, ImportEntry, Organisation, Person, Revision
from catalog.models.imports import Outcome
from catalog.storage.removal import remove_records
from catalog.storage.revisions import states_at
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer, writing

_BATCH = 400


def written_entries(job: Import) -> QuerySet[ImportEntry]:
    return job.entries.written()


def undo_entries(job: Import, person: Person | None, progress: Callable[[float], None]) -> None:
    """Call it with the library locked."""
    _undo_all(written_entries(job).filter(undone=None), job, person, progress)
    # What earlier undos left for this import's sake has no reason to stay now.
    brought = job.entries.exclude(record=None).values("record")
    touched = brought.union(Revision.objects.filter(job=job).values("record"))
    undone = Import.objects.filter(library=job.library_id, state=Import.State.UNDONE)
    for earlier in undone.order_by("-id"):
        left = written_entries(earlier).filter(undone=False)
        if left.exists():
            _undo_all(left.filter(record__in=touched), earlier, person, lambda done: progress(1))
    with writing(person):
        _give_numbers_back(job.library_id)


def _undo_all(
    waiting: QuerySet[ImportEntry],
    job: Import,
    person: Person | None,
    progress: Callable[[float], None],
) -> None:
    positions = list(waiting.order_by("position").values_list("position", flat=True))
    also_brought = _last_imports_of(job) if positions else {}
    entries = job.entries.defer("raw", "unapplied", "problems").order_by("position")
    for start in range(0, len(positions), _BATCH):
        batch = positions[start : start + _BATCH]
        with writing(person, job=job) as writer:
            _undo(list(entries.filter(position__in=batch)), job, also_brought, writer)
        progress((start + len(batch)) / len(positions))


def _last_imports_of(job: Import) -> dict[int, int]:
    """For each record of this import that a standing import also has, the latest of those."""
    standing = Import.objects.filter(library=job.library_id).exclude(
        state__in=[Import.State.UNDOING, Import.State.UNDONE]
    )
    theirs = ImportEntry.objects.filter(
        job__in=list(standing), record__in=written_entries(job).values("record")
    )
    return dict(theirs.values_list("record").annotate(Max("job")))


def _undo(
    entries: Sequence[ImportEntry], job: Import, also_brought: Mapping[int, int], writer: Writer
) -> None:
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
        # An import before this one brought the version that an update returns to.
        is_wanted = also_brought.get(row.pk, 0) > (
            job.pk if entry.outcome == Outcome.UPDATED else 0
        )
        if is_wanted or (row.pk in as_left and _has_changed(row, as_left[row.pk])):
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
    numbered = CatalogRecord.objects.filter(library=library_id, discarded=False)
    library = Organisation.objects.filter(id=library_id)
    library.update(last_number=numbered.highest_number(up_to=library.get().last_number))
