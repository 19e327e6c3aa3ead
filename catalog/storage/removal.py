"""Deletes many records at once. It has the effect of `Writer.save` on each, and is far quicker."""

from collections.abc import Sequence

from django.db.models import F
from django.db.models.functions import Coalesce

from catalog.models import CatalogRecord, RecordLink, Revision
from catalog.models.sql import insert_rows, json_text
from catalog.storage.linking import resolve_links
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer

_REVISION_COLUMNS = (
    "record_id",
    "version",
    "state",
    "replaced_at",
    "replaced_by_id",
    "job_id",
    "batch_id",
)


def remove_records(writer: Writer, rows: Sequence[CatalogRecord], *, discard: bool) -> None:
    """To the bin, or past it. `rows` have their items prefetched, and are not reloaded."""
    ids = [row.pk for row in rows]
    causes = [each.pk if each else None for each in (writer.person, writer.job, writer.batch)]
    revisions = (
        (row.pk, row.version, json_text(RecordState.of(row).to_json()), writer.now, *causes)
        for row in rows
    )
    insert_rows(Revision, _REVISION_COLUMNS, revisions)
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
