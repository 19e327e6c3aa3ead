"""Turns the progress of a part into the progress of the whole."""

from collections.abc import Callable

from catalog.importing.planning import Progress
from catalog.jobs.queue import report_progress
from catalog.models import Job

_SURVEY = 0.15  # of the time that an import takes


def progress_between(job: Job, start: float, end: float) -> Callable[[float], None]:
    return lambda done: report_progress(job, start + (end - start) * done)


def by_stage(whole: Callable[[float], None]) -> Progress:
    def report(stage: str, done: float) -> None:
        whole(1 - (1 - _SURVEY) * (1 - done) if stage == "store" else _SURVEY * done)

    return report
