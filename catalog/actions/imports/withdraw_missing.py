"""Sends to the bin what a full resend lacks, and takes that back."""

from django.urls import reverse

from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.importing.missing import bring_back, withdraw
from catalog.importing.progress import progress_between
from catalog.jobs.queue import Task, enqueue, task
from catalog.models import Import, Job
from catalog.models.people import Role
from catalog.records.problems import Problem, gettext_noop


def queue_withdrawal(actor: Actor, job: Import, only: list[int] | None = None) -> Job:
    message = gettext_noop("Withdrawing the records that %(name)s lacks")
    return _queue(actor, job, _withdraw, message, only)


def queue_bringing_back(actor: Actor, job: Import) -> Job:
    message = gettext_noop("Bringing back the records that %(name)s lacks")
    return _queue(actor, job, _bring_back, message, None)


def _queue(actor: Actor, job: Import, work: Task, message: str, only: list[int] | None) -> Job:
    require_role(actor, job.library, Role.CATALOGUER)
    return enqueue(
        work,
        job.library,
        person_of(actor),
        Problem("missing-records", message, {"name": job.file_name}),
        {"import": job.pk, "only": only},
        next_url=reverse("staff:import", args=[job.library.code, job.pk]),
    )


@task
def _withdraw(work: Job) -> None:
    withdraw(_import_of(work), work.arguments["only"], work.person, progress_between(work, 0, 1))


@task
def _bring_back(work: Job) -> None:
    bring_back(_import_of(work), work.person, progress_between(work, 0, 1))


def _import_of(work: Job) -> Import:
    job = Import.objects.get(id=work.arguments["import"])
    require_role(actor_of(work), job.library, Role.CATALOGUER)
    return job
