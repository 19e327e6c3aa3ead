from collections.abc import Callable, Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, Q

from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.importing.missing import bring_back
from catalog.importing.progress import progress_between
from catalog.importing.undoing import undo_entries, written_entries
from catalog.jobs.queue import enqueue, task
from catalog.models import Import, Job, Organisation
from catalog.models.imports import Outcome
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop


class Undone(NamedTuple):
    removed: int
    restored: int
    left_alone: int


def undo_import(
    actor: Actor, job: Import, progress: Callable[[float], None] = lambda done: None
) -> Undone:
    """Created records go, and updated and withdrawn ones return. Those that have changed since,
    or that another import also brought, stay."""
    require_role(actor, job.library, Role.CATALOGUER)
    _stop([job])
    this_import = Import.objects.filter(id=job.pk)
    with library_locked(job.library_id):
        if not this_import.exclude(state=Import.State.UNDONE).update(state=Import.State.UNDOING):
            message = gettext_noop("Import %(number)s has already been undone.")
            raise ProblemError.of("already-undone", message, number=job.pk)
        bring_back(job, person_of(actor), lambda done: progress(0))
        undo_entries(job, person_of(actor), progress)
        this_import.update(state=Import.State.UNDONE)
    job.refresh_from_db()
    return undone_counts(job)


def undone_counts(job: Import) -> Undone:
    return Undone(
        **written_entries(job).aggregate(
            removed=Count("position", filter=Q(undone=True, outcome=Outcome.CREATED)),
            restored=Count("position", filter=Q(undone=True, outcome=Outcome.UPDATED)),
            left_alone=Count("position", filter=Q(undone=False)),
        )
    )


def queue_undo(
    actor: Actor, organisation: Organisation, imports: Sequence[Import], next_url: str
) -> Job:
    """`imports` are one import, or the parts of a combined file."""
    for each in {organisation, *(each.library for each in imports)}:
        require_role(actor, each, Role.CATALOGUER)
    message = gettext_noop("Undoing the import of %(name)s")
    label = Problem("undo-import", message, {"name": imports[0].file_name})
    arguments = {"imports": [each.pk for each in imports]}
    size = sum(each.total for each in imports)
    with transaction.atomic():
        _stop(imports)
        return enqueue(
            _undo, organisation, person_of(actor), label, arguments, next_url=next_url, size=size
        )


def _stop(imports: Sequence[Import]) -> None:
    """One that is still running stops at its next batch, and gives up the library."""
    running = Import.objects.filter(
        id__in=[each.pk for each in imports], state=Import.State.RUNNING
    )
    running.update(state=Import.State.UNDOING)


@task
def _undo(job: Job) -> None:
    ids = job.arguments["imports"]
    waiting = Import.objects.filter(id__in=ids).exclude(state=Import.State.UNDONE)
    for each in waiting.order_by("id"):
        at = ids.index(each.pk)
        undo_import(actor_of(job), each, progress_between(job, at / len(ids), (at + 1) / len(ids)))
