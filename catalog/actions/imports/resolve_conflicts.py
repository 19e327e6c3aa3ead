"""A person's choice between a record as edited here and as its file now has it."""

from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.importing.held import apply_entry, held_entries, keep_record
from catalog.jobs.queue import enqueue, report_progress, task
from catalog.models import CatalogRecord, Import, Job
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.storage.writer import writing

_BATCH = 100


def settle_held(actor: Actor, job: Import, position: int, seen_version: int, apply: bool) -> None:
    require_role(actor, job.library, Role.CATALOGUER)
    with writing(person_of(actor), job=job) as writer:
        job.refresh_from_db()
        entry = held_entries(job).filter(position=position).first()
        if entry is None:
            message = gettext_noop("Someone has already decided about that record.")
            raise ProblemError.of("already-settled", message)
        row = CatalogRecord.objects.get(id=entry.record_id or 0)
        if row.version != seen_version:
            message = gettext_noop("The record changed while you were looking. Compare it again.")
            raise ProblemError.of("changed-meanwhile", message)
        (apply_entry if apply else keep_record)(job, entry, row, writer)


def queue_settling_all(actor: Actor, job: Import, apply: bool) -> Job:
    require_role(actor, job.library, Role.CATALOGUER)
    message = gettext_noop("Settling the edited records of %(name)s")
    return enqueue(
        _settle_all,
        job.library,
        person_of(actor),
        Problem("settle-held", message, {"name": job.file_name}),
        {"import": job.pk, "apply": apply},
        size=held_entries(job).count(),
    )


@task
def _settle_all(work: Job) -> None:
    job = Import.objects.get(id=work.arguments["import"])
    require_role(actor_of(work), job.library, Role.CATALOGUER)
    settle = apply_entry if work.arguments["apply"] else keep_record
    with library_locked(job.library_id):
        total = held_entries(job).count()
        for done in range(0, total, _BATCH):
            report_progress(work, done / total)
            with writing(work.person, job=job) as writer:
                job.refresh_from_db()
                for entry in held_entries(job)[:_BATCH]:
                    settle(job, entry, CatalogRecord.objects.get(id=entry.record_id or 0), writer)
