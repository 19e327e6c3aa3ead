from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from django.db import transaction
from django.utils import timezone

from catalog.actions.cancel_job import cancel_job
from catalog.actions.imports.import_records import ImportOptions, run_import, start_import
from catalog.actions.imports.preview_upload import options_of, records_in
from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.files.source import Source
from catalog.importing.columns import save_roles
from catalog.importing.destinations import Destination, destinations_of
from catalog.importing.progress import by_stage, progress_between
from catalog.importing.routing import Part, Split
from catalog.importing.upload_files import forget_copy, open_upload
from catalog.importing.upload_preview import chosen_format
from catalog.jobs.queue import Cancelled, enqueue, task
from catalog.models import Import, Job, Organisation, Route, Upload
from catalog.models.locks import changing_settings, library_locked
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop

_SPLITTING = 0.15  # of the time that a combined file takes


def is_ready(upload: Upload) -> bool:
    """A single library need not wait for the counts; a combined file needs its libraries."""
    preview = upload.preview or {}
    return ("parts" if upload.is_combined else "cards") in preview and "problem" not in preview


def start_upload(actor: Actor, upload: Upload) -> None:
    """Queues the import. After a cancellation or a failure, it queues the rest."""
    require_role(actor, upload.organisation, Role.CATALOGUER)
    with changing_settings():
        upload.refresh_from_db()
        if upload.is_running or upload.finished_at:
            return
        if not is_ready(upload):
            message = gettext_noop("The file cannot be imported until it has been read.")
            raise ProblemError.of("not-ready", message)
        if upload.preview_job:
            cancel_job(actor, upload.preview_job)
        if upload.columns:
            save_roles(upload.organisation, upload.columns)
        if upload.is_combined and not upload.started_at:
            _settle_destinations(actor, upload)
        upload.started_at = timezone.now()
        upload.job = enqueue(
            _run,
            upload.organisation,
            person_of(actor),
            Problem("import", gettext_noop("Importing %(name)s"), {"name": upload.name}),
            {"upload": upload.pk},
            size=records_in(upload),
        )
        upload.save(update_fields=["started_at", "job", "destinations"])


def _settle_destinations(actor: Actor, upload: Upload) -> None:
    destinations = destinations_of(upload)
    if problem := next(filter(None, (each.problem for each in destinations)), None):
        raise ProblemError(problem)
    if not any(each.code for each in destinations):
        message = gettext_noop("No record has a library to go to. Give at least one a code.")
        raise ProblemError.of("no-destination", message)
    for each in destinations:
        upload.destinations[each.key] = [each.code, each.name]
        if each.code:
            library = each.library or _new_library(actor, upload.organisation, each)
            Route.objects.update_or_create(
                organisation=upload.organisation, key=each.key, defaults={"library": library}
            )


def _new_library(actor: Actor, above: Organisation, wanted: Destination) -> Organisation:
    # Several keys may share a new library, and several schools a new district.
    if made := above.libraries().filter(code__iexact=wanted.code).first():
        return made
    if district := wanted.district:
        made = Organisation.objects.filter(code=district.code, kind="district").first()
        above = made or add_organisation(actor, district.code, district.name, "district", above)
    return add_organisation(actor, wanted.code, wanted.name, parent=above)


@task
def _run(job: Job) -> None:
    upload = Upload.objects.get(id=job.arguments["upload"])
    if upload.finished_at:
        return
    cancelled = upload.imports.filter(state=Import.State.CANCELLED)
    cancelled.update(state=Import.State.WAITING)
    with open_upload(upload) as source:
        if upload.is_combined:
            _run_parts(job, upload, source)
        else:
            progress = progress_between(job, 0, 1)
            _run_one(job, upload.organisation, source, options_of(upload), progress)
    if cancelled.exists():
        return
    forget_copy(upload)
    with transaction.atomic():
        upload.files.all().delete()
        Upload.objects.filter(id=upload.pk).update(finished_at=timezone.now())


def _run_parts(job: Job, upload: Upload, source: Source) -> None:
    shares: dict[Organisation, list[Destination]] = defaultdict(list)
    for each in destinations_of(upload):
        if each.library:
            shares[each.library].append(each)
    total = sum(each.records for share in shares.values() for each in share)
    format_ = chosen_format(upload, source).format
    options = replace(options_of(upload), format=format_.code)
    with closing(Split(source, format_)) as split:
        split.read(progress_between(job, 0, _SPLITTING))
        start = _SPLITTING
        for library, share in shares.items():
            end = start + (1 - _SPLITTING) * sum(each.records for each in share) / total
            part = Part(split, {each.key for each in share})
            _run_one(job, library, part, options, progress_between(job, start, end))
            start = end


def _run_one(
    job: Job,
    library: Organisation,
    source: Source,
    options: ImportOptions,
    progress: Callable[[float], None],
) -> None:
    """A job that is run again finds its Import, which goes on from its last stored batch."""
    actor = actor_of(job)
    begun = Import.objects.filter(upload=options.upload, library=library)
    report = by_stage(progress)

    def report_or_stop(stage: str, done: float) -> None:
        try:
            report(stage, done)
        except Cancelled:
            begun.filter(state=Import.State.RUNNING).update(state=Import.State.CANCELLED)
            # Once it is storing it stops by itself, and links the records that it has stored.
            if stage != "store":
                raise

    with library_locked(library.pk):
        this = begun.first() or start_import(actor, library, source, options)
        run_import(actor, this, source, report_or_stop)
    progress(1)
