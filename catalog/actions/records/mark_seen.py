from dataclasses import replace

from catalog.actions.permissions import Actor
from catalog.actions.records.changing import changing
from catalog.models import CatalogRecord
from catalog.storage.state import RecordState


def mark_problems_seen(actor: Actor, record: CatalogRecord, version: int) -> None:
    """Drop what the import reported. A broken rule stays flagged until it is mended."""
    with changing(actor, record, version) as (writer, row):
        writer.save(row, replace(RecordState.of(row), arrival_problems=()))
