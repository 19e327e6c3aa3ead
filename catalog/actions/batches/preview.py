"""Works out what a batch would do, and notes the version of each record that it saw."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from catalog.actions.batches.recipes import Recipe
from catalog.actions.batches.running import Progress, ignore_progress, queue, records_of
from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.jobs.queue import report_progress, task
from catalog.models import Batch, BatchEntry, CatalogRecord, Job, Organisation
from catalog.models.formats import Formats
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop

READ_AT_ONCE = 300
UNAPPLIED = (Batch.State.PLANNING, Batch.State.PREVIEWED)
_PREVIEWS_KEPT_FOR = timedelta(days=7)


def preview_batch(
    actor: Actor,
    organisation: Organisation,
    record_ids: Sequence[int],
    recipe: Recipe,
    summary: Problem,
    page_of: Callable[[Batch], str] = lambda batch: "",
) -> Batch:
    """No record changes. A large batch is still PLANNING, in a job that leads to `page_of` it."""
    require_role(actor, organisation, Role.CATALOGUER)
    long_ago = timezone.now() - _PREVIEWS_KEPT_FOR
    organisation.batches.filter(state__in=UNAPPLIED, made_at__lt=long_ago).delete()
    ids = sorted(set(record_ids))
    with transaction.atomic():
        batch = Batch.objects.create(
            organisation=organisation,
            person=person_of(actor),
            summary=summary.to_json(),
            recipe=recipe.to_json(),
            state=Batch.State.PLANNING,
            selected=len(ids),
        )
        if len(ids) <= READ_AT_ONCE:
            _plan(batch, ids, ignore_progress)
        else:
            label = gettext_noop("Preparing the preview of batch %(number)s")
            queue(_plan_in_background, actor, batch, label, page_of(batch), records=ids)
    return batch


def discard_preview(actor: Actor, batch: Batch) -> None:
    require_role(actor, batch.organisation, Role.CATALOGUER)
    with transaction.atomic():
        if (
            unapplied := Batch.objects.select_for_update()
            .filter(id=batch.pk, state__in=UNAPPLIED)
            .first()
        ):
            unapplied.delete()


@task
def _plan_in_background(job: Job) -> None:
    require_role(actor_of(job), job.organisation, Role.CATALOGUER)
    if batch := Batch.objects.filter(id=job.arguments["batch"], state=Batch.State.PLANNING).first():
        _plan(batch, job.arguments["records"], partial(report_progress, job))


def _plan(batch: Batch, record_ids: Sequence[int], progress: Progress) -> None:
    recipe, formats = Recipe.from_json(batch.recipe), Formats()
    reached = batch.entries.aggregate(last=Max("record"))["last"] or 0
    waiting = [each for each in record_ids if each > reached]
    for start in range(0, len(waiting), READ_AT_ONCE):
        progress(1 - (len(waiting) - start) / len(record_ids))
        chosen = waiting[start : start + READ_AT_ONCE]
        rows = records_of(batch).filter(id__in=chosen, deleted_at=None)
        BatchEntry.objects.bulk_create(
            filter(None, (_entry(batch, recipe, r, formats) for r in rows))
        )
    batch.state = Batch.State.PREVIEWED
    batch.save(update_fields=["state"])


def _entry(batch: Batch, recipe: Recipe, row: CatalogRecord, formats: Formats) -> BatchEntry | None:
    entry = partial(BatchEntry, batch=batch, record_id=row.pk, version=row.version)
    try:
        return entry(outcome=BatchEntry.Outcome.PLANNED) if recipe.outcome(row, formats) else None
    except ProblemError as error:
        return entry(outcome=BatchEntry.Outcome.REFUSED, problem=error.problem.to_json())
