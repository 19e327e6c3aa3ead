"""Deletes many records at once. Unlike `Writer.save_all`, it does not describe them again."""

from collections.abc import Sequence

from django.db.models import F
from django.db.models.functions import Coalesce

from catalog.models import CatalogRecord, RecordLink
from catalog.storage.linking import resolve_links
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer


def remove_records(writer: Writer, rows: Sequence[CatalogRecord], *, discard: bool) -> None:
    """To the bin, or past it. `rows` have their items prefetched, and are not reloaded."""
    ids = [row.pk for row in rows]
    writer.keep_revisions({row: RecordState.of(row) for row in rows})
    CatalogRecord.objects.filter(id__in=ids).update(
        deleted_at=Coalesce("deleted_at", writer.now),
        discarded=discard,
        visible=False,
        version=F("version") + 1,
        updated_at=writer.now,
    )
    incoming = RecordLink.objects.filter(target__in=ids)
    sources = set(incoming.filter(source__deleted_at=None).values_list("source", flat=True))
    if discard:
        incoming.update(target=None)
        resolve_links(sources, writer.formats)
    writer.refresh(sources)
    writer.regroup(ids)
    writer.reindex({row.pk: row.title_id for row in rows})
