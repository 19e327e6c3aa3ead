"""Keeps this node's indexes level with the change log. Any process may do so, one at a time."""

import logging
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import tantivy
from django.db.models import Max, Min, Model

from catalog.models import CatalogRecord, Catalogue, Change, Import, Title
from catalog.models.routing import reading_from
from catalog.models.sql import select
from catalog.search.index import integrity, store
from catalog.search.index.documents import Document
from catalog.search.index.loading import record_documents, title_documents
from catalog.search.index.memory import keep_heaps_small, release_freed_memory
from catalog.search.index.schema import IndexName, schema_of
from catalog.search.index.store import IndexState, Snapshot

Progress = Callable[[int, int], None]

_BATCH = 500
_BULK = 100  # changes at once, which no one makes by hand
_PAUSE_BETWEEN_FILES = 0.4  # seconds
_LONGEST_ROUND = 30  # seconds
_WRITER_MEMORY = 64_000_000
_DOCUMENTS: dict[IndexName, Callable[[Collection[int]], Iterator[Document]]] = {
    "titles": title_documents,
    "records": record_documents,
}

logger = logging.getLogger(__name__)


def current_snapshot() -> Snapshot:
    """What searches read. It builds the index only if there is none to read."""
    if state := store.read_state():
        try:
            return store.snapshot_at(state)
        except ValueError:
            logger.warning("The search index could not be opened.")
    return store.snapshot_at(catch_up())


def last_change() -> int:
    return Change.objects.aggregate(last=Max("id"))["last"] or 0


def lag() -> int:
    """How many changes are not searchable yet."""
    state = store.read_state()
    return Change.objects.filter(id__gt=state.position if state else 0).count()


@reading_from()
def catch_up(progress: Progress | None = None, patience: float = 0) -> IndexState:
    """Return once everything committed before the call is searchable.

    While an import runs, wait up to `patience` seconds for more of it before each commit: many
    small commits cost more merging than a few large ones.
    """
    goal = last_change()
    while True:
        with store.lock("write"):
            state = _usable_state()
            # A restore may have shortened the log meanwhile.
            if state and (state.position >= goal or state.position >= last_change()):
                return state
            if state:
                _apply_changes(state, progress, patience)
                continue
        with store.lock("rebuild"):
            if not _usable_state():
                _rebuild(progress)


def rebuild(progress: Progress | None = None) -> IndexState:
    """Make new indexes and swap them in. Searches and saves go on meanwhile."""
    with store.lock("rebuild"):
        _rebuild(progress)
    return catch_up()


def _identity() -> str:
    return str(Catalogue.objects.get_or_create(pk=1)[0].identity)


def _usable_state() -> IndexState | None:
    state = store.read_state()
    if state is None or state.catalogue != _identity() or state.position > last_change():
        return None
    if not integrity.is_intact(store.index_folder() / state.generation):
        logger.warning("The search index is damaged, and will be rebuilt.")
        store.forget_state()
        return None
    try:
        store.snapshot_at(state)
    except ValueError:
        return None
    return state


def _apply_changes(state: IndexState, progress: Progress | None, patience: float) -> None:
    position, applied = state.position, 0
    pending = last_change() - position
    last_seen = time.monotonic()
    commit_at = last_seen + (patience or _LONGEST_ROUND)
    with _writing(state.generation) as writers:
        while not applied or time.monotonic() < commit_at:
            changes = select(
                "SELECT id, record_id, title_id FROM catalog_change WHERE id > %s "
                "ORDER BY id LIMIT %s",
                position,
                _BATCH,
            )
            if not changes:
                if not (patience and applied >= _BULK and _more_is_coming(last_seen)):
                    break
                time.sleep(0.05)
                continue
            last_seen = time.monotonic()
            writers.replace("records", {record for _, record, _ in changes if record})
            writers.replace("titles", {title for _, _, title in changes if title})
            position, applied = changes[-1][0], applied + len(changes)
            if progress:
                progress(applied, max(pending, applied))
        writers.commit()
        # Saved after the commit: a crash between the two only repeats work.
        store.advance(state, position)


def _more_is_coming(last_seen: float) -> bool:
    is_recent = time.monotonic() - last_seen < _PAUSE_BETWEEN_FILES
    return is_recent or Import.objects.filter(state=Import.State.RUNNING).exists()


def _rebuild(progress: Progress | None) -> None:
    # What failed rebuilds left behind would otherwise fill the disk.
    store.remove_other_generations(current.generation if (current := store.read_state()) else "")
    state = IndexState(store.create_generation(), _identity(), last_change())
    spans: dict[IndexName, range] = {"titles": _id_span(Title), "records": _id_span(CatalogRecord)}
    done = 0
    with _writing(state.generation) as writers:
        for name, span in spans.items():
            for start in range(0, len(span), _BATCH):
                writers.add(name, ids := span[start : start + _BATCH])
                done += len(ids)
                if progress:
                    progress(done, sum(map(len, spans.values())))
        writers.commit()
    with store.lock("write"):
        store.save_state(state)
        store.remove_other_generations(state.generation)


def _id_span(model: type[Model]) -> range:
    ends = model._default_manager.aggregate(first=Min("id"), last=Max("id"))
    return range(ends["first"] or 0, (ends["last"] or -1) + 1)


class _Writers:
    def __init__(self, generation: str) -> None:
        self.writers = {
            name: index.writer(_WRITER_MEMORY, num_threads=1)
            for name, index in store.open_indexes(generation).items()
        }
        for writer in self.writers.values():
            # A killed commit leaves files under the very names that the next one will want.
            writer.garbage_collect_files()

    def replace(self, name: IndexName, ids: Collection[int]) -> None:
        if ids:
            earlier = tantivy.Query.term_set_query(schema_of(name), "id", list(ids))
            self.writers[name].delete_documents_by_query(earlier)
            self.add(name, ids)

    def add(self, name: IndexName, ids: Collection[int]) -> None:
        writer, schema = self.writers[name], schema_of(name)
        for document in _DOCUMENTS[name](ids):
            writer.add_document(tantivy.Document.from_dict(document, schema))

    def commit(self) -> None:
        """Both at once: each has its last segment to write, which takes a core for a while."""
        with ThreadPoolExecutor() as pool:
            for commit in [pool.submit(writer.commit) for writer in self.writers.values()]:
                commit.result()


@contextmanager
def _writing(generation: str) -> Iterator[_Writers]:
    keep_heaps_small()
    writers = _Writers(generation)
    try:
        yield writers
    finally:
        # This also gives up tantivy's own lock, for the next process.
        for writer in writers.writers.values():
            writer.wait_merging_threads()
        release_freed_memory()
