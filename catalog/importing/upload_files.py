"""An upload's files on this node's disk, where the readers need them."""

import re
import shutil
import tempfile
import time
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from django.conf import settings

from catalog.files.source import Source
from catalog.importing.opening import open_source
from catalog.models import Upload
from catalog.records.problems import ProblemError, gettext_noop

_KEPT_SECONDS = 24 * 3600
_LONGEST_NAME = 60  # characters, which may take four bytes each
_UNSAFE = re.compile(r'[\x00-\x1f/\\:*?"<>|\ud800-\udfff]')


def open_upload(upload: Upload) -> AbstractContextManager[Source]:
    return open_source(path_of(upload), encoding=upload.encoding or None, columns=upload.columns)


def path_of(upload: Upload) -> Path:
    """The file, or a folder if there are several. It is copied from the database once."""
    folder = _folder_of(upload)
    if not folder.exists():
        _copy_out(upload, folder)
    folder.touch()
    return next(folder.iterdir())


def forget_copy(upload: Upload) -> None:
    shutil.rmtree(_folder_of(upload), ignore_errors=True)


def forget_old_copies() -> None:
    for folder in Path(settings.SCRATCH_FOLDER).glob("upload-*"):
        with suppress(FileNotFoundError):
            if folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def safe_name(name: str) -> str:
    return _UNSAFE.sub("_", name)[-_LONGEST_NAME:].rstrip(". ") or "_"


def _folder_of(upload: Upload) -> Path:
    # An id alone would be used again after a backup is restored.
    return Path(settings.SCRATCH_FOLDER, f"upload-{upload.pk}-{upload.created_at.timestamp()}")


def _copy_out(upload: Upload, folder: Path) -> None:
    files = list(upload.files.order_by("id"))
    if not files:
        message = gettext_noop("The file is no longer kept. Choose it again.")
        raise ProblemError.of("upload-expired", message)
    draft = Path(tempfile.mkdtemp(prefix="upload-", dir=folder.parent))
    inside = draft / safe_name(upload.name) if len(files) > 1 else draft
    for at, file in enumerate(files):
        path = inside / safe_name(file.name)
        if path.exists():
            path = Path(tempfile.mkdtemp(prefix=f"{at}-", dir=inside), path.name)
        path.parent.mkdir(exist_ok=True)
        with path.open("wb") as target:
            target.writelines(file.chunks())
    try:
        draft.rename(folder)
    except OSError:
        shutil.rmtree(draft)
        if not folder.exists():  # otherwise another process was quicker
            raise
