"""Reads a library's stored records again when the mapping of their ISIS base changes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.db.models import Max

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies, restore_copies
from catalog.formats.isis import TagMapping, mapped_format
from catalog.models import CatalogRecord, LocalFormat, Person, Remapping
from catalog.models.records import RecordQuerySet
from catalog.records.copy import Copy, inventory_key
from catalog.storage.state import RecordState
from catalog.storage.writer import writing

_BATCH = 200


def save_mapping(local: LocalFormat) -> None:
    """Call it while writing, with no remapping unfinished; then call `finish_remapping`."""
    stored = LocalFormat.objects.filter(id=local.pk).first()
    local.save()
    if stored and stored.mapping != local.mapping:
        highest = _records(local).aggregate(id=Max("id"))["id"] or 0
        Remapping.objects.get_or_create(
            local_format=local, defaults={"old_mapping": stored.mapping, "highest_waiting": highest}
        )


def finish_remapping(
    local: LocalFormat, person: Person | None, progress: Callable[[float], None] = lambda done: None
) -> None:
    """Goes on where it stopped, and does nothing if no record waits."""
    unfinished = Remapping.objects.filter(local_format=local)
    if not unfinished.exists():
        return
    total, done = _records(local).count(), 0
    while True:
        with writing(person) as writer:
            if (remapping := unfinished.first()) is None:
                return
            waiting = _records(local).filter(id__lte=remapping.highest_waiting)
            rows = list(waiting.prefetch_related("items").order_by("-id")[:_BATCH])
            if not rows:
                remapping.delete()
                return
            old = mapped_format(TagMapping.from_json(remapping.old_mapping), local.name)
            states = {
                row: remapped(RecordState.of(row), old, row.cataloguing_format(writer.formats))
                for row in rows
            }
            writer.save_all(states)
            writer.refresh([row.pk for row in rows])
            writer.reindex({row.pk: row.title_id for row in rows})
            unfinished.update(highest_waiting=rows[-1].pk - 1)
        done += len(rows)
        progress(done / max(total, done))


def remapped(state: RecordState, old: Format, new: Format) -> RecordState:
    """The copies go back to their fields by the old mapping, and come out by the new."""
    whole = restore_copies(old, state.content, state.copies, state.copy_layout)
    written = old.read_copies(whole)
    content, lifted, layout = lift_copies(new, whole)
    if lifted == written and content.fields == state.content.fields:
        return state
    copies = _with_staff_values(lifted, state.copies, written)
    return replace(state, content=content, copies=copies, copy_layout=layout)


def _with_staff_values(
    lifted: Sequence[Copy], stored: Sequence[Copy], written: Sequence[Copy]
) -> list[Copy]:
    """A mapping knows only a copy's number. What staff added, such as its status, must not go."""
    unplaced = list(stored)
    copies = []
    for copy in lifted:
        key = inventory_key(copy.inventory)
        if same := next((each for each in unplaced if inventory_key(each.inventory) == key), None):
            unplaced.remove(same)
        copies.append(replace(same, inventory=copy.inventory, extra=copy.extra) if same else copy)
    # Its subfields are back in the record, so a copy that stays no longer carries them.
    return copies + [replace(each, extra=()) for each in unplaced if each not in written]


def _records(local: LocalFormat) -> RecordQuerySet:
    return CatalogRecord.objects.filter(
        library=local.library_id, local_format=local, discarded=False
    )
