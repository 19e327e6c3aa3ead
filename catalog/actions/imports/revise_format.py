"""Renames the format of a library's own ISIS base, or changes what its tags mean."""

from contextlib import suppress

from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.formats.isis import TagMapping
from catalog.importing.remapping import finish_remapping, save_mapping
from catalog.jobs.queue import Cancelled, enqueue, report_progress, task
from catalog.models import Job, LocalFormat
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.records.problems import Problem, gettext_noop
from catalog.storage.writer import writing


def queue_revision(actor: Actor, local: LocalFormat, name: str, mapping: TagMapping) -> Job:
    require_role(actor, local.library, Role.CATALOGUER)
    message = gettext_noop("Describing the records of %(name)s again")
    return enqueue(
        _revise,
        local.library,
        person_of(actor),
        Problem("revise-format", message, {"name": name}),
        {"format": local.pk, "name": name, "mapping": mapping.to_json()},
        size=local.records.filter(library=local.library_id).count(),
    )


@task
def _revise(job: Job) -> None:
    local = LocalFormat.objects.get(id=job.arguments["format"])
    require_role(actor_of(job), local.library, Role.CATALOGUER)

    def progress(done: float) -> None:
        # Stopping halfway would leave on show the fields that have just been made private.
        with suppress(Cancelled):
            report_progress(job, done)

    with library_locked(local.library_id):
        finish_remapping(local, job.person, progress)
        with writing(job.person):
            local.refresh_from_db()
            local.name, local.mapping = job.arguments["name"], job.arguments["mapping"]
            save_mapping(local)
        finish_remapping(local, job.person, progress)
