import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

from django.db import transaction

from catalog.actions.cancel_job import cancel_job
from catalog.actions.imports.import_records import ImportOptions, preview_import
from catalog.actions.permissions import Actor, actor_of, person_of, require_role
from catalog.files.limits import MIB
from catalog.formats.isis import TagMapping
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.opening import TableSource
from catalog.importing.columns import layouts_in
from catalog.importing.kept_files import files_to_keep, keep_files
from catalog.importing.progress import by_stage, progress_between
from catalog.importing.routing import Split
from catalog.importing.upload_files import forget_copy, open_upload, path_of
from catalog.importing.upload_preview import chosen_format, first_look, sheet_look, whole_look
from catalog.jobs.queue import Cancelled, enqueue, task
from catalog.models import Job, Upload
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop

# A larger file, or one that turns out slower, is previewed in the background.
AT_ONCE_BYTES = 2 * MIB
_AT_ONCE_SECONDS = 4
_BYTES_A_RECORD = 200  # few, since a workbook or a zip is compressed


def change_choices(actor: Actor, upload: Upload, **choices: Any) -> None:
    """The keywords are the columns of Upload that hold the person's choices."""
    require_role(actor, upload.organisation, Role.CATALOGUER)
    if not Upload.objects.filter(id=upload.pk, started_at=None).update(**choices):
        message = gettext_noop("The import of this file has already begun.")
        raise ProblemError.of("already-started", message)
    upload.refresh_from_db()
    if choices.keys() & {"columns", "sheet"}:
        _forget_people(upload)
    if choices.keys() != {"destinations"}:
        refresh_preview(actor, upload)


def _forget_people(upload: Upload) -> None:
    """The person may have marked more of the spreadsheet as being about them."""
    choices, earlier = SheetChoices.from_json(upload.sheet), path_of(upload)
    for kept in files_to_keep(earlier, upload.encoding or None, upload.columns, choices):
        with transaction.atomic():
            keep_files(upload, kept)
        forget_copy(upload)


def refresh_preview(actor: Actor, upload: Upload) -> None:
    require_role(actor, upload.organisation, Role.CATALOGUER)
    if upload.preview_job:
        cancel_job(actor, upload.preview_job)
    upload.preview = upload.preview_job = None
    upload.save(update_fields=["preview", "preview_job"])
    give_up_at = time.monotonic() + _AT_ONCE_SECONDS

    def watch_clock(done: float) -> None:
        if done < 1 and time.monotonic() > give_up_at:
            raise TimeoutError

    try:
        if upload.size <= AT_ONCE_BYTES:
            _preview(actor, upload, watch_clock)
            return
    except TimeoutError:
        pass
    label = Problem("preview", gettext_noop("Checking %(name)s"), {"name": upload.name})
    with transaction.atomic():
        upload.preview_job = enqueue(
            _preview_later,
            upload.organisation,
            person_of(actor),
            label,
            {},
            size=records_in(upload),
        )
        upload.save(update_fields=["preview_job"])


def records_in(upload: Upload) -> int:
    """As the preview counted them, or else a guess from the size of the file."""
    counts = (upload.preview or {}).get("counts") or {}
    counted = sum(counts.get(each, 0) for each in ("created", "updated", "unchanged", "rejected"))
    return int(counted or upload.size // _BYTES_A_RECORD)


def options_of(upload: Upload) -> ImportOptions:
    return ImportOptions(
        file_name=upload.name,
        format=upload.format,
        mapping=TagMapping.from_json(upload.mapping) if upload.mapping else None,
        format_name=upload.format_name,
        copies=upload.copies,
        upload=upload,
    )


@task
def _preview_later(job: Job) -> None:
    if upload := Upload.objects.filter(preview_job=job).first():
        _preview(actor_of(job), upload, progress_between(job, 0, 1))


def _preview(actor: Actor, upload: Upload, progress: Callable[[float], None]) -> None:
    """The cards are saved first, so that they show while a large file is being counted."""
    require_role(actor, upload.organisation, Role.CATALOGUER)
    found: dict[str, Any] = {}
    try:
        with open_upload(upload) as source:
            chosen = chosen_format(upload, source)
            found |= first_look(source, chosen)
            if isinstance(source, TableSource):
                found |= sheet_look(source.layouts, SheetChoices.from_json(upload.sheet))
            _save(upload, found)
            if upload.is_combined:
                with closing(Split(source, chosen.format)) as split:
                    split.read(progress)
                    found["parts"] = split.counts()
            else:
                library, options = upload.organisation, options_of(upload)
                report = preview_import(actor, library, source, options, by_stage(progress))
                found |= whole_look(report)
    except ProblemError as error:
        found["problem"] = error.problem.to_json()
        if error.problem.code in ("no-title-column", "no-books"):
            choices = SheetChoices.from_json(upload.sheet)
            found |= sheet_look(
                layouts_in(path_of(upload), upload.encoding or None, upload.columns, choices),
                choices,
            )
    _save(upload, found)


def _save(upload: Upload, preview: dict[str, Any]) -> None:
    upload.preview = preview
    # If the person has chosen again meanwhile, this preview is of choices that are gone.
    current = Upload.objects.filter(
        id=upload.pk,
        preview_job=upload.preview_job_id,
        encoding=upload.encoding,
        format=upload.format,
        copies=upload.copies,
    )
    if not current.update(preview=preview) and upload.preview_job_id:
        raise Cancelled
