"""Sends to the bin what a full resend lacks, and takes that back."""

from collections.abc import Iterator
from contextlib import contextmanager

from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.importing.missing import bring_back, missing_records, withdraw
from catalog.importing.progress import progress_between
from catalog.jobs.queue import Task, enqueue, task
from catalog.models import Import, Job
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.records.problems import Problem, gettext_noop


def queue_withdrawal(actor: Actor, job: Import, only: list[int] | None = None) -> Job:
    message = gettext_noop("Withdrawing the records that %(name)s lacks")
    size = missing_records(job).count() if only is None else len(only)
    return _queue(actor, job, _withdraw, message, only, size)


def queue_bringing_back(actor: Actor, job: Import) -> Job:
    message = gettext_noop("Bringing back the records that %(name)s lacks")
    return _queue(actor, job, _bring_back, message, None, job.withdrawals.count())


def _queue(
    actor: Actor, job: Import, work: Task, message: str, only: list[int] | None, size: int
) -> Job:
    require_role(actor, job.library, Role.CATALOGUER)
    return enqueue(
        work,
        job.library,
        person_of(actor),
        Problem("missing-records", message, {"name": job.file_name}),
        {"import": job.pk, "only": only},
        size=size,
    )


@task
def _withdraw(work: Job) -> None:
    with _import_of(work) as job:
        withdraw(job, work.arguments["only"], work.person, progress_between(work, 0, 1))


@task
def _bring_back(work: Job) -> None:
    with _import_of(work) as job:
        bring_back(job, work.person, progress_between(work, 0, 1))


@contextmanager
def _import_of(work: Job) -> Iterator[Import]:
    with library_locked(work.organisation_id):
        job = Import.objects.get(id=work.arguments["import"])
        require_role(actor_of(work), job.library, Role.CATALOGUER)
        yield job
