"""The one way records change."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from django.db import transaction
from django.utils import timezone

from catalog.models import Batch, CatalogRecord, Change, Import, Person, RecordLink, Revision
from catalog.models.formats import Formats
from catalog.models.locks import WRITE_LOCK
from catalog.models.sql import insert_rows, select
from catalog.storage.creation import NewRecord, insert_records, state_columns
from catalog.storage.derivation import links_of
from catalog.storage.items import replace_items
from catalog.storage.linking import attach, replace_links, resolve_links
from catalog.storage.refreshing import refresh
from catalog.storage.regrouping import regroup
from catalog.storage.state import RecordState


class Writer:
    """Made by `writing`. Read rows after entering it, when nobody else can change them."""

    def __init__(self, person: Person | None, job: Import | None, batch: Batch | None) -> None:
        self.person, self.job, self.batch = person, job, batch
        self.now = timezone.now()
        self.formats = Formats()
        self._records: dict[int, int] = {}  # to index again, each with its title
        self._titles: set[int] = set()
        self._to_link: set[int] = set()
        self._to_refresh: set[int] = set()
        self._to_regroup: set[int] = set()

    def create(
        self, library_id: int, records: Sequence[NewRecord], *, mfns_are_positions: bool = False
    ) -> list[int]:
        if not records:
            return []
        person_id = self.person.pk if self.person else None
        titles, merged = insert_records(
            library_id, records, person_id, self.now, mfns_are_positions
        )
        self._records |= titles
        self._titles |= merged
        self._to_link |= titles.keys()
        return list(titles)

    def save(
        self, row: CatalogRecord, state: RecordState, *, mfns_are_positions: bool = False
    ) -> bool:
        """Keep a revision and store the new state, unless it is the same. `row` is reloaded."""
        before = RecordState.of(row)
        if not state.control_number:
            state = replace(state, control_number=row.control_number, numbering=row.numbering)
        if state.to_json() == (earlier := before.to_json()):
            return False
        Revision.objects.create(
            record=row,
            version=row.version,
            state=earlier,
            replaced_at=self.now,
            replaced_by=self.person,
            job=self.job,
            batch=self.batch,
        )
        CatalogRecord.objects.filter(id=row.pk).update(
            **state_columns(state),
            version=row.version + 1,
            updated_at=self.now,
            deleted_at=(row.deleted_at or self.now) if state.deleted else None,
        )
        if list(state.copies) != list(before.copies):
            replace_items(row.library_id, row.pk, state.copies)
        row.refresh_from_db()
        links = links_of(row.cataloguing_format(self.formats), state.content)
        replace_links(row, links, mfns_are_positions)
        self._note_effects(row, before, state)
        return True

    def attach(self, candidates: Sequence[tuple[int, int]], positions: Mapping[int, int]) -> None:
        """Resolve links by their place in a file; see `linking.attach`."""
        self._to_refresh |= attach(candidates, self.formats, positions)

    def refresh(self, record_ids: Collection[int]) -> None:
        """Describe these again, as after a change to their format."""
        self._to_refresh.update(record_ids)

    def regroup(self, record_ids: Collection[int]) -> None:
        self._to_regroup.update(record_ids)

    def reindex(self, records: Mapping[int, int], title_ids: Collection[int] = ()) -> None:
        """`records` maps each record to its title."""
        self._records |= records
        self._titles.update(title_ids)

    def _note_effects(self, row: CatalogRecord, before: RecordState, state: RecordState) -> None:
        self._records[row.pk] = row.title_id
        self._to_link.add(row.pk)
        self._to_refresh.add(row.pk)
        if state.deleted != before.deleted:
            self._to_regroup.add(row.pk)
        if _seen_by_others(state) != _seen_by_others(before):
            incoming = RecordLink.objects.filter(target=row)
            sources = set(incoming.values_list("source", flat=True))
            self._to_refresh |= sources
            if state.discarded:
                incoming.update(target=None)
                self._to_link |= sources

    def _finish(self) -> None:
        if self._to_link:
            # A saved record's ISSN must be up to date before other records' links look for it.
            self._refresh()
            self._to_refresh = resolve_links(self._to_link, self.formats)
        self._refresh()
        self._titles |= regroup(self._to_regroup)
        changes: list[tuple[int | None, int]] = [*self._records.items()]
        changes += [(None, title) for title in self._titles.difference(self._records.values())]
        insert_rows(Change, ("record_id", "title_id"), changes)

    def _refresh(self) -> None:
        refreshed = refresh(self._to_refresh, self.formats, self.now)
        self._records |= refreshed.changed
        self._to_regroup |= refreshed.to_regroup


def _seen_by_others(state: RecordState) -> tuple[object, ...]:
    return state.content.fields, state.published, state.deleted, state.discarded


@contextmanager
def writing(
    person: Person | None, *, job: Import | None = None, batch: Batch | None = None
) -> Iterator[Writer]:
    """One transaction. Writers take turns, so that the change log and `updated_at` follow commit
    order and two records of one edition cannot miss each other. Keep it short."""
    with transaction.atomic():
        select("SELECT pg_advisory_xact_lock(%s)", WRITE_LOCK)
        writer = Writer(person, job, batch)
        yield writer
        writer._finish()
