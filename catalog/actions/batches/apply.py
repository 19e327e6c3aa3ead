"""Makes the changes that were previewed. Run again, it goes on where it stopped."""

from dataclasses import replace
from functools import partial

from django.db import transaction

from catalog.actions.batches.recipes import Recipe
from catalog.actions.batches.running import (
    AT_ONCE,
    Progress,
    ignore_progress,
    job_of,
    queue,
    records_of,
)
from catalog.actions.headings.references import leave_references
from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.jobs.queue import report_progress, task
from catalog.models import Batch, BatchEntry, CatalogRecord, Job
from catalog.models.people import Role
from catalog.records.links import LinkKind
from catalog.records.problems import ProblemError, gettext_noop
from catalog.revising.headings import Renaming
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer, writing

Outcome, State = BatchEntry.Outcome, Batch.State


def apply_batch(actor: Actor, batch: Batch, next_url: str = "") -> Job | None:
    """The job that will do it, if it is not done yet."""
    require_role(actor, batch.organisation, Role.CATALOGUER)
    with transaction.atomic():
        ready = Batch.objects.filter(id=batch.pk, state__in=[State.PREVIEWED, State.APPLYING])
        if not ready.update(state=State.APPLYING):
            message = gettext_noop("This batch is not waiting to be applied.")
            raise ProblemError.of("not-waiting", message)
        if batch.entries.filter(outcome=Outcome.PLANNED).count() > AT_ONCE:
            label = gettext_noop("Applying batch %(number)s")
            return job_of(batch) or queue(_apply_in_background, actor, batch, label, next_url)
    _apply(actor, batch, ignore_progress)
    return None


@task
def _apply_in_background(job: Job) -> None:
    require_role(actor_of(job), job.organisation, Role.CATALOGUER)
    batch = Batch.objects.get(id=job.arguments["batch"])
    _apply(actor_of(job), batch, partial(report_progress, job))


def _apply(actor: Actor, batch: Batch, progress: Progress) -> None:
    recipe = Recipe.from_json(batch.recipe)
    waiting = batch.entries.filter(outcome=Outcome.PLANNED).order_by("record_id")
    applying = Batch.objects.filter(id=batch.pk, state=State.APPLYING)
    total, done, last = waiting.count(), 0, 0
    while True:
        with writing(person_of(actor), batch=batch) as writer:
            if not applying.exists():  # someone has begun to undo it
                return
            entries = list(waiting.filter(record__gt=last)[:AT_ONCE])
            rows = records_of(batch).in_bulk([each.record_id for each in entries])
            for entry in entries:
                _change(writer, recipe, entry, rows.get(entry.record_id))
            BatchEntry.objects.bulk_update(entries, ["outcome", "problem"])
            _delete_copy_records(writer, batch, [r.pk for r in _just_deleted(entries, rows)])
            if len(entries) < AT_ONCE:
                if isinstance(recipe.edit, Renaming) and batch.revisions.exists():
                    leave_references(batch, recipe.edit)
                applying.update(state=State.APPLIED)
                return
        done, last = done + len(entries), entries[-1].record_id
        progress(done / max(total, done))


def _change(writer: Writer, recipe: Recipe, entry: BatchEntry, row: CatalogRecord | None) -> None:
    entry.outcome = Outcome.STALE
    if row is None or row.version != entry.version:
        if row and row.revisions.filter(batch=writer.batch).exists():
            entry.outcome = Outcome.CHANGED  # it went to the bin with the record that owns it
        return
    try:
        state = recipe.outcome(row, writer.formats)
    except ProblemError as error:
        entry.outcome, entry.problem = Outcome.REFUSED, error.problem.to_json()
        return
    if state and writer.save(row, state):
        entry.outcome = Outcome.CHANGED


def _just_deleted(entries: list[BatchEntry], rows: dict[int, CatalogRecord]) -> list[CatalogRecord]:
    changed = (rows[each.record_id] for each in entries if each.outcome == Outcome.CHANGED)
    return [row for row in changed if row.deleted_at]


def _delete_copy_records(writer: Writer, batch: Batch, owner_ids: list[int]) -> None:
    """A record that only lists another's copies goes to the bin with it."""
    owned = records_of(batch).filter(links__kind=LinkKind.OWNER, links__target__in=owner_ids)
    for row in owned.filter(deleted_at=None).in_bulk().values():
        writer.save(row, replace(RecordState.of(row), deleted=True))
