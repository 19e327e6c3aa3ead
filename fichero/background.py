"""The loops that run beside the web workers."""

import logging
import subprocess
import threading
import time
from collections.abc import Callable

from django.db import connection
from django.utils.module_loading import import_string

from catalog.jobs.runner import unattended_jobs
from catalog.search import store
from catalog.search.follower import catch_up, last_change
from fichero.processes import start_child

# Called every minute on every node. Each is quick: it queues a job if there is work.
PERIODIC = [
    "catalog.actions.copying.search.forget_old_searches",
    "catalog.actions.harvests.queueing.queue_due_harvests",
    "catalog.actions.accounts.links.forget_expired",
    "catalog.jobs.runner.forget_old_jobs",
    "catalog.importing.upload_files.forget_old_copies",
]
_RUNNERS = 2
_SECONDS_A_COMMIT = 1.2  # so that a save is searchable within two, even during an import
_PAUSE_AFTER_FAILURE = 3

logger = logging.getLogger(__name__)


def work() -> None:
    loops = [(_Runners().start_if_needed, 0.5), *((import_string(name), 60) for name in PERIODIC)]
    threading.Thread(target=_repeat, args=[loops], daemon=True).start()
    _repeat([(_follow_changes, 0.25), (_check_index, 5)])


def follow_an_import() -> None:
    """Only index, in large commits: whoever started this waits for the end, not for each record."""
    while True:
        catch_up(patience=20)
        time.sleep(0.1)


def _repeat(steps: list[tuple[Callable[[], object], float]]) -> None:
    """Run each step every so many seconds, through failures and database restarts."""
    due = [0.0] * len(steps)
    while True:
        for at, (step, pause) in enumerate(steps):
            if time.monotonic() < due[at]:
                continue
            try:
                step()
            except Exception:
                logger.exception("%s failed, and will be tried again.", step.__name__)
                connection.close()
                pause = max(pause, _PAUSE_AFTER_FAILURE)
            due[at] = time.monotonic() + pause
        time.sleep(max(0, min(due) - time.monotonic()))


def _follow_changes() -> None:
    state = store.read_state()
    if state is None or state.position != last_change():
        _check_index()


def _check_index() -> None:
    catch_up(patience=_SECONDS_A_COMMIT)


class _Runners:
    """Jobs run in processes of their own, which use the other core and give their memory back."""

    def __init__(self) -> None:
        self._running: list[subprocess.Popen[bytes]] = []

    def start_if_needed(self) -> None:
        self._running = [each for each in self._running if each.poll() is None]
        if len(self._running) < _RUNNERS and unattended_jobs():
            self._running.append(start_child("run_jobs"))
            time.sleep(1)  # time for it to take the job, so that a second is not started for it
