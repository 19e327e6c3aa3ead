from collections.abc import Sequence
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from catalog.actions.imports.preview_upload import refresh_preview
from catalog.actions.permissions import Actor, person_of, require_role
from catalog.files.limits import MIB
from catalog.importing.upload_files import forget_copy
from catalog.models import Job, Organisation, StoredFile, Upload
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop

UPLOAD_LIMIT = 512 * MIB
# Of an ISIS folder's files, the one that names the base.
_MAIN_SUFFIXES = (".mst", ".iso")


def check_upload_size(size: int) -> None:
    if size > UPLOAD_LIMIT:
        message = gettext_noop(
            "The limit for an upload is %(limit)s MB. Compress the file as a zip, or ask whoever "
            "runs the server to import it with the import_records command."
        )
        raise ProblemError.of("upload-too-large", message, limit=UPLOAD_LIMIT // MIB)


def receive_upload(
    actor: Actor, organisation: Organisation, files: Sequence["UploadedFile[bytes]"]
) -> Upload:
    require_role(actor, organisation, Role.CATALOGUER)
    if not files:
        raise ProblemError.of("no-file", gettext_noop("Choose a file first."))
    size = sum(each.size or 0 for each in files)
    check_upload_size(size)
    main = max(files, key=lambda each: (_suffix(each) in _MAIN_SUFFIXES, each.size or 0))
    with transaction.atomic():
        upload = Upload.objects.create(
            organisation=organisation, person=person_of(actor), name=main.name or "", size=size
        )
        upload.files.set([store_file(organisation, each) for each in files])
    refresh_preview(actor, upload)
    return upload


def store_file(organisation: Organisation, file: "UploadedFile[bytes]") -> StoredFile:
    stored = StoredFile.objects.create(organisation=organisation, name=file.name or "")
    stored.write(file.chunks())
    return stored


def discard_upload(actor: Actor, upload: Upload) -> None:
    """Gives up a file that has not been imported."""
    require_role(actor, upload.organisation, Role.CATALOGUER)
    forget_copy(upload)
    with transaction.atomic():
        if Upload.objects.select_for_update().filter(id=upload.pk, started_at=None).exists():
            Job.objects.filter(id=upload.preview_job_id or 0).delete()
            upload.files.all().delete()
            upload.delete()


def _suffix(file: "UploadedFile[bytes]") -> str:
    return PurePath(file.name or "").suffix.lower()
