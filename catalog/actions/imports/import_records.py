from dataclasses import dataclass, replace

from django.db import DatabaseError

from catalog.actions.permissions import Actor, person_of, require_role
from catalog.files.source import Source
from catalog.formats.isis import TagMapping
from catalog.importing.choosing import ChosenFormat, choose_format
from catalog.importing.missing import bring_back_returned
from catalog.importing.planning import Progress
from catalog.importing.preview import preview_file
from catalog.importing.remapping import finish_remapping, save_mapping
from catalog.importing.report import Report, report_of
from catalog.importing.storing import store_file
from catalog.models import Import, Organisation, Upload
from catalog.models.locks import library_locked
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop
from catalog.storage.writer import writing


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportOptions:
    file_name: str
    format: str = ""  # detected when blank
    mapping: TagMapping | None = None  # for an ISIS base of no known format
    format_name: str = ""  # for that base; by default its file's
    overwrite_edits: bool = False
    copies: str = ""  # one of Import.Copies; when blank, a spreadsheet removes no copy
    upload: Upload | None = None


def _silently(stage: str, done: float) -> None:
    pass


def import_records(
    actor: Actor,
    library: Organisation,
    source: Source,
    options: ImportOptions,
    progress: Progress = _silently,
) -> Report:
    require_role(actor, library, Role.CATALOGUER)
    with library_locked(library.pk):
        job = start_import(actor, library, source, options)
        run_import(actor, job, source, progress)
    return replace(report_of(job), questions=source.questions)


def preview_import(
    actor: Actor,
    library: Organisation,
    source: Source,
    options: ImportOptions,
    progress: Progress = _silently,
) -> Report:
    """What `import_records` would report. Nothing is written."""
    job, chosen = _draft(actor, library, source, options)
    return replace(preview_file(job, source, chosen.format, progress), questions=source.questions)


def start_import(
    actor: Actor, library: Organisation, source: Source, options: ImportOptions
) -> Import:
    job, chosen = _draft(actor, library, source, options)
    with library_locked(library.pk):
        if chosen.local and chosen.local.pk:
            finish_remapping(chosen.local, job.person)
        with writing(job.person):
            if chosen.local:
                chosen.local.name = options.format_name or chosen.local.name
                save_mapping(chosen.local)
                job.local_format = chosen.local
            job.save()
    return job


def run_import(actor: Actor, job: Import, source: Source, progress: Progress = _silently) -> None:
    """Also resumes a job that was interrupted, given the same file."""
    require_role(actor, job.library, Role.CATALOGUER)
    with library_locked(job.library_id):
        try:
            if job.local_format:
                finish_remapping(job.local_format, job.person)
            store_file(job, source, progress)
            if not job.is_undone:
                bring_back_returned(job)
        except DatabaseError:
            raise
        except BaseException:
            running = Import.objects.filter(id=job.pk, state=Import.State.RUNNING)
            running.update(state=Import.State.FAILED)
            raise


def _draft(
    actor: Actor, library: Organisation, source: Source, options: ImportOptions
) -> tuple[Import, ChosenFormat]:
    require_role(actor, library, Role.CATALOGUER)
    if not library.is_library:
        raise ProblemError.of(
            "not-a-library",
            gettext_noop("Records belong to a library, and “%(name)s” is not one."),
            name=library.name,
        )
    # A file's name may be in any encoding, or none.
    file_name = options.file_name.encode(errors="replace").decode()
    chosen = choose_format(source, library, file_name, options.format, options.mapping)
    if chosen.local and (chosen.local.pk or options.mapping):
        chosen.problems = []  # the doubt about its format has been answered
    job = Import(
        library=library,
        person=person_of(actor),
        upload=options.upload,
        file_name=file_name,
        container=source.container,
        encoding=source.encoding,
        format=chosen.format.code,
        local_format_id=chosen.local.pk if chosen.local else None,
        overwrite_edits=options.overwrite_edits,
        copies=options.copies,
        rows=source.rows,
        problems=[each.to_json() for each in chosen.problems],
    )
    job.headings = source.headings
    return job, chosen
