"""Which job runs next, and what a waiting one shows."""

import pkgutil
import re

import pytest
from django.urls import reverse

from catalog.jobs.queue import TASKS, enqueue, task
from catalog.jobs.runner import run_waiting_jobs
from catalog.jobs.tasks import KINDS, kind_of
from catalog.jobs.turns import ready_jobs
from catalog.models import Job
from catalog.models.locks import IMPORT_LOCK, JOB_LOCK, library_locked
from catalog.records.problems import Problem
from tests.support.network import make_person
from tests.support.turns import lock_held

LABEL = Problem("test", "A listing")
LONG, SHORT = 1_000_000, 10
ran = []


@task
def note(job):
    ran.append(job.pk)


@task
def note_in_a_library(job):
    with library_locked(job.arguments["library"]):
        ran.append(job.pk)


@pytest.fixture(autouse=True)
def _nothing_has_run():
    ran.clear()


def queued(library, size, kind=None):
    job = enqueue(note, library, None, LABEL, {}, size=size)
    if kind:
        Job.objects.filter(id=job.pk).update(task=kind)
    return job.pk


def test_short_jobs_pass_long_ones_and_libraries_take_turns(network):
    first, second = queued(network.school, LONG), queued(network.school, LONG)
    neighbours, short = queued(network.neighbour, LONG), queued(network.distant, SHORT)
    run_waiting_jobs()
    assert ran == [short, first, neighbours, second]


def test_a_library_holds_one_runner_for_long_work_and_still_gets_its_labels(network):
    running, _ = queued(network.school, LONG, "import"), queued(network.school, LONG, "export")
    queued(network.school, SHORT, "import")
    labels = queued(network.school, SHORT, "print")
    neighbours = queued(network.neighbour, LONG, "import")
    with lock_held(JOB_LOCK, running):
        assert ready_jobs() == [labels, neighbours]
        assert ready_jobs(only_short=True) == [labels]


def test_a_librarys_imports_and_undos_keep_their_order_whatever_their_size(school):
    first, _ = queued(school, LONG, "import"), queued(school, SHORT, "undo-import")
    assert ready_jobs() == [first]


def test_a_job_whose_library_is_in_use_gives_its_runner_back_and_says_that_it_waits(
    network, client
):
    job = enqueue(note_in_a_library, network.north, None, LABEL, {"library": network.school.pk})
    Job.objects.update(task="in-a-library")
    later = queued(network.distant, LONG)
    client.force_login(make_person(network.north))
    with pytest.MonkeyPatch.context() as patch:
        kind = KINDS["import"]._replace(function=f"{__name__}.note_in_a_library")
        patch.setitem(KINDS, "in-a-library", kind)
        with lock_held(IMPORT_LOCK, network.school.pk):
            run_waiting_jobs()
        job.refresh_from_db()
        assert (ran, job.state, job.attempts) == ([later], "waiting", 0)
        page = client.get(reverse("staff:job", args=["norte", job.pk])).text
        assert "En cola" in page
        assert "<progress" not in page
        run_waiting_jobs()
    assert ran == [later, job.pk]


def test_every_task_has_a_stable_name():
    for kind in KINDS.values():
        assert pkgutil.resolve_name(kind.function) is TASKS[kind.function]
    ours = {path for path in TASKS if path.startswith("catalog.")}
    assert ours == {kind.function for kind in KINDS.values()}


def test_every_task_that_the_release_could_queue_is_known(release_source):
    released = [
        ".".join((*path.relative_to(release_source).with_suffix("").parts, name))
        for path in (release_source / "catalog").rglob("*.py")
        for name in re.findall(r"^@task\ndef (\w+)", path.read_text("utf-8"), re.MULTILINE)
    ]
    assert len(released) == 16
    assert {kind_of(Job(task=path)) for path in released} <= set(KINDS.values())
