"""Keeps from readers the records that are not understood."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from catalog.formats.common.copy_fields import lift_copies
from catalog.formats.registry import format_of
from catalog.models import CatalogRecord, Import, Revision
from catalog.models.records import RecordQuerySet
from catalog.models.sql import update_rows
from catalog.records.problems import Problem, gettext_noop
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer, writing

UNTITLED = Problem(
    "untitled", gettext_noop("The record has no title, so it is stored but not published.")
)
_HIDDEN_THERE = Problem(
    "suppressed",
    gettext_noop("The system that it came from hides this record, so it is not published."),
)
_BATCH = 500


def withhold_if_untitled(new: NewRecord) -> None:
    if new.state.published and not new.derived.description.has_real_title:
        is_explained = any(each.code == "undescribed" for each in new.derived.problems)
        problems = [*new.state.arrival_problems, *([] if is_explained else [UNTITLED])]
        new.state = replace(new.state, published=False, arrival_problems=problems)


def publish_the_linked(job: Import) -> None:
    """A record of a copy or of another edition has no title until it finds its main record."""
    waiting = job.library.records.live().filter(
        published=False, edited_by_hand=False, arrival_problems__contains=[{"code": UNTITLED.code}]
    )
    ids = list(waiting.values_list("id", flat=True))
    for start in range(0, len(ids), _BATCH):
        with writing(job.person, job=job) as writer:
            rows = waiting.filter(id__in=ids[start : start + _BATCH])
            updates: list[dict[str, Any]] = [
                {
                    "id": row.pk,
                    "published": True,
                    "arrival_problems": [
                        each for each in row.arrival_problems or () if each["code"] != UNTITLED.code
                    ]
                    or None,
                }
                for row in rows
                if row.parent_id or row.description.has_real_title
            ]
            update_rows(CatalogRecord, updates)
            writer.refresh([each["id"] for each in updates])


def withhold_stored(record_ids: Collection[int], writer: Writer) -> None:
    """Those that an earlier version published, and that an import today would not.

    One that staff have edited, or published after it was unpublished, is theirs to judge.
    """
    rows = CatalogRecord.objects.live().filter(
        id__any=record_ids, published=True, edited_by_hand=False
    )
    _correct_formats(rows, writer)
    reasons = {row: reason for row in rows.defer("profile") if (reason := _reason(row, writer))}
    republished = Revision.objects.filter(record__in=list(reasons), state__published=False)
    judged = set(republished.values_list("record", flat=True)) if reasons else set()
    states = {row: RecordState.of(row) for row in reasons if row.pk not in judged}
    writer.save_all(
        {
            row: replace(
                state, published=False, arrival_problems=[*state.arrival_problems, reasons[row]]
            )
            for row, state in states.items()
        }
    )


def _correct_formats(rows: RecordQuerySet, writer: Writer) -> None:
    """The first release stored UNIMARC records as MARC 21."""
    states = {}
    for row in rows.filter(format="marc21", fields__contains=[["200"]]):
        stored_as = row.cataloguing_format(writer.formats)
        if (format_ := format_of(row.content, stored_as)).code != row.format:
            content, copies, layout = lift_copies(format_, row.content)
            states[row] = replace(
                RecordState.of(row),
                format=format_.code,
                content=content,
                copies=copies or row.copies(),
                copy_layout=layout,
            )
    writer.save_all(states)


def _reason(row: CatalogRecord, writer: Writer) -> Problem | None:
    format_, content = row.cataloguing_format(writer.formats), row.content
    if not format_.starts_published(content):
        return _HIDDEN_THERE
    is_untitled = not (row.parent_id or row.description.has_real_title)
    return format_.other_kind(content) or (UNTITLED if is_untitled else None)
