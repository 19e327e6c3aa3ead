from dataclasses import replace

from catalog.storage.state import RecordState
from catalog.storage.writer import writing


def edit(row, *added, **changes):
    """As a person would: add these fields, and change these parts of the record's state."""
    with writing(None) as writer:
        row.refresh_from_db()
        content = row.content.with_fields([*row.content.fields, *added])
        writer.save(
            row, replace(RecordState.of(row), content=content, edited_by_hand=True, **changes)
        )
    return row


def titles(rows):
    return [row.description.title for row in rows]
