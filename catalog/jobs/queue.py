"""What actions use to hand work to the background, and what that work uses while it runs."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.translation import get_language

from catalog.jobs.tasks import name_for
from catalog.models import Job, Organisation, Person, StoredFile
from catalog.records.problems import Problem

Task = Callable[[Job], None]
TASKS: dict[str, Task] = {}


class Cancelled(Exception):
    """Raised in a task, by `report_progress`, when someone has cancelled its job."""


def task(function: Task) -> Task:
    """A job whose process dies is run again from the start, so a task must be safe to repeat."""
    TASKS[_name(function)] = function
    return function


def enqueue(
    function: Task,
    organisation: Organisation,
    person: Person | None,
    label: Problem,
    arguments: dict[str, Any],
    *,
    next_url: str = "",
    once_key: str | None = None,
    size: int | None = None,
) -> Job:
    """The calling action has checked the person's role. No person means the operator.

    `size` is about how many records it will handle. A job without one is taken to be long.
    """
    values = {
        "task": name_for(_name(function)),
        "size": size,
        "organisation": organisation,
        "person": person,
        "label": label.to_json(),
        "arguments": arguments,
        "next_url": next_url,
        "language": get_language() or "es",
    }
    if once_key:
        return Job.objects.get_or_create(once_key=once_key, defaults=values)[0]
    return Job.objects.create(**values)


def report_progress(job: Job, share: float) -> None:
    """Call it outside any transaction, a few times a second at most."""
    if not Job.objects.filter(id=job.pk, state=Job.State.RUNNING).update(progress=share):
        raise Cancelled


def save_output(job: Job, name: str, content_type: str, chunks: Iterable[bytes]) -> None:
    """Offer a file on the job's page."""
    job.output = StoredFile.objects.create(
        organisation=job.organisation, name=name, content_type=content_type
    )
    job.output.write(chunks)
    job.save(update_fields=["output"])


def _name(function: Task) -> str:
    return f"{function.__module__}.{function.__name__}"
