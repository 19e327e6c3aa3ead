"""What previewing, applying and undoing have in common."""

from collections.abc import Callable

from django.db.models import QuerySet

from catalog.actions.permissions import Actor, person_of
from catalog.jobs.queue import Task, enqueue
from catalog.models import Batch, CatalogRecord, Job
from catalog.models.jobs import UNFINISHED
from catalog.records.problems import Problem

# Records to a transaction. A batch of no more than this is done while the person waits.
AT_ONCE = 50
Progress = Callable[[float], None]


def ignore_progress(_share: float) -> None:
    pass


def records_of(batch: Batch) -> QuerySet[CatalogRecord]:
    """A library that has moved to another district since is out of the batch's reach."""
    records = CatalogRecord.objects.filter(library__in=batch.organisation.libraries())
    return records.select_related("library").prefetch_related("items")


def job_of(batch: Batch) -> Job | None:
    """The one that is waiting or running for it."""
    return Job.objects.filter(state__in=UNFINISHED, arguments__batch=batch.pk).first()


def queue(
    function: Task, actor: Actor, batch: Batch, label: str, next_url: str, **arguments: object
) -> Job:
    return enqueue(
        function,
        batch.organisation,
        person_of(actor),
        Problem("batch", label, {"number": batch.pk}),
        {"batch": batch.pk, **arguments},
        next_url=next_url,
        size=batch.selected or batch.entries.count(),
    )
