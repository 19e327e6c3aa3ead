"""Runs jobs. A runner holds an advisory lock on its job; if it dies, the lock goes with its
connection and the job is there for the next runner, on any node."""

import errno
import importlib
import logging
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import F
from django.utils import timezone, translation
from psycopg.errors import DiskFull

from catalog.jobs.queue import TASKS, Cancelled
from catalog.jobs.tasks import kind_of
from catalog.jobs.turns import ready_jobs
from catalog.models import Job, StoredFile
from catalog.models.jobs import UNFINISHED
from catalog.models.locks import JOB_LOCK, LibraryInUse, holding, not_waiting_for_libraries
from catalog.records.problems import Problem, ProblemError, gettext_noop

_MOST_ATTEMPTS = 5
_KEPT_FOR = timedelta(days=7)
_NOT_ALLOWED = Problem("not-allowed", gettext_noop("Whoever asked for this may no longer do it."))
_DISK_FULL = Problem(
    "disk-full", gettext_noop("The server's disk is full. Try again once it has room.")
)
_UNEXPECTED = Problem(
    "job-failed", gettext_noop("It failed unexpectedly. The server's log has the details.")
)

logger = logging.getLogger(__name__)


def run_waiting_jobs(*, only_short: bool = False) -> None:
    """Returns when no job can start."""
    while ids := ready_jobs(only_short=only_short):
        with holding(JOB_LOCK, ids[0], wait=False) as is_ours:
            unfinished = Job.objects.filter(id=ids[0], state__in=UNFINISHED)
            if is_ours and unfinished.update(
                state=Job.State.RUNNING,
                attempts=F("attempts") + 1,
                started_at=timezone.now(),
                waits_for=None,
            ):
                _run(Job.objects.get(id=ids[0]))


def forget_old_jobs() -> None:
    long_ago = timezone.now() - _KEPT_FOR
    Job.objects.filter(finished_at__lt=long_ago).delete()
    if not Job.objects.filter(state__in=UNFINISHED).exists():
        StoredFile.objects.filter(created_at__lt=long_ago).delete()


def _run(job: Job) -> None:
    running = Job.objects.filter(id=job.pk, state=Job.State.RUNNING)
    try:
        problem = _UNEXPECTED if job.attempts > _MOST_ATTEMPTS else _attempt(job)
    except LibraryInUse as busy:
        running.update(
            state=Job.State.WAITING, attempts=job.attempts - 1, waits_for=busy.library_id
        )
        return
    logger.info("Job %s (%s) ended: %s", job.pk, job.task, problem.code if problem else "no fault")
    if problem:
        running.update(
            state=Job.State.FAILED, problem=problem.to_json(), finished_at=timezone.now()
        )
    else:
        running.update(state=Job.State.DONE, progress=1, finished_at=timezone.now())


def _attempt(job: Job) -> Problem | None:
    try:
        path = kind_of(job).function
        importlib.import_module(path.rpartition(".")[0])
        with translation.override(job.language), not_waiting_for_libraries():
            TASKS[path](job)
    except LibraryInUse:
        raise
    except Cancelled:
        return None
    except ProblemError as error:
        return error.problem
    except PermissionDenied:
        return _NOT_ALLOWED
    except Exception as error:
        if not connection.is_usable():
            raise  # the database went away, which is not the job's fault: it will be run again
        logger.exception("Job %s (%s) failed.", job.pk, job.task)
        return _DISK_FULL if _is_lack_of_room(error) else _UNEXPECTED
    return None


def _is_lack_of_room(error: Exception) -> bool:
    return isinstance(error.__cause__, DiskFull) or getattr(error, "errno", None) == errno.ENOSPC
