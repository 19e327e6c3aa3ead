from django.urls import reverse

from catalog.jobs.queue import enqueue, report_progress, save_output, task
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Job
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError
from tests.support.network import make_person

LABEL = Problem("test", "A listing")


@task
def write_file(job):
    report_progress(job, 0.5)
    save_output(job, "año.txt", "text/plain", [b"x" * 700_000] * 3)


@task
def fail(job):
    raise (
        ProblemError.of("no", "The file is empty.") if job.arguments["known"] else KeyError("clave")
    )


@task
def be_cancelled(job):
    Job.objects.update(state=Job.State.CANCELLED)
    write_file(job)


def after_running(function, school, **arguments):
    job = enqueue(function, school, None, LABEL, arguments)
    run_waiting_jobs()
    job.refresh_from_db()
    return job


def test_a_finished_job_offers_its_file_to_its_own_library_only(network, client):
    job = after_running(write_file, network.school)
    client.force_login(make_person(network.school, Role.VIEWER))

    assert "año.txt" in client.get(reverse("staff:job", args=["e1", job.pk])).text
    assert (
        client.get(reverse("staff:job_output", args=["e1", job.pk])).getvalue() == b"x" * 2_100_000
    )
    client.force_login(make_person(network.neighbour))
    for code in ("e1", "e2"):
        assert client.get(reverse("staff:job_output", args=[code, job.pk])).status_code == 404


def test_a_failure_shows_its_cause_only_if_it_was_meant_for_users(school):
    assert after_running(fail, school, known=True).problem["code"] == "no"
    unexpected = after_running(fail, school, known=False)
    assert (unexpected.state, unexpected.problem["code"]) == ("failed", "job-failed")


def test_a_cancelled_job_stops_at_its_next_report(school):
    job = after_running(be_cancelled, school)
    assert (job.state, job.output) == ("cancelled", None)


def test_a_job_left_running_by_a_dead_process_is_run_again_but_not_for_ever(school):
    for attempts, state in ((1, "done"), (5, "failed")):
        job = enqueue(write_file, school, None, LABEL, {})
        Job.objects.filter(id=job.pk).update(state=Job.State.RUNNING, attempts=attempts)
        run_waiting_jobs()
        assert Job.objects.get(id=job.pk).state == state


def test_periodic_work_is_queued_once_however_many_nodes_ask(school):
    for _ in range(2):
        enqueue(write_file, school, None, LABEL, {}, once_key="backup:2026-01-01")
    assert Job.objects.count() == 1
