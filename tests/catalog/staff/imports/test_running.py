from catalog.actions.imports import run_upload
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Import, Job
from tests.catalog.staff.imports.wizard import text
from tests.support.network import book, stored


def numbered(count):
    return [book(f"Libro {n}", f"952 ## $p{n}", number=n) for n in range(1, count + 1)]


def test_a_cancelled_import_keeps_what_it_stored_and_can_go_on(wizard, school, monkeypatch):
    upload = wizard.drop(numbered(2500))
    run_waiting_jobs()
    reporting = run_upload.progress_between

    def cancelling(job, start, end):
        def report(done):
            if Import.objects.get().created:
                wizard.client.post(wizard.url("cancel_job", job))
            reporting(job, start, end)(done)

        return report

    with monkeypatch.context() as patched:
        patched.setattr(run_upload, "progress_between", cancelling)
        job = wizard.start(upload)
    assert job.state == Import.State.CANCELLED
    assert 0 < job.created == len(stored(school)) < 2500
    assert "Import the rest" in text(wizard.get("import", job))

    job = wizard.start(upload)
    assert (job.state, job.created, school.records.count()) == (Import.State.DONE, 2500, 2500)


def test_a_person_who_lost_their_role_meanwhile_imports_nothing(wizard, school):
    wizard.client.post(wizard.url("start_upload", wizard.drop(numbered(2))))
    school.grants.all().delete()
    run_waiting_jobs()
    assert Job.objects.get().state == Job.State.FAILED
    assert stored(school) == []
