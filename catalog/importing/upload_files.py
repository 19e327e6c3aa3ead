"""An upload's files on this node's disk, where the readers need them."""

import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from django.conf import settings
from django.db.models import Max

from catalog.files.source import Source
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.importing.opening import open_source
from catalog.models import Upload
from catalog.records.problems import ProblemError, gettext_noop

_KEPT_SECONDS = 24 * 3600
_LONGEST_NAME = 60  # characters, which may take four bytes each
_UNSAFE = re.compile(r'[\x00-\x1f/\\:*?"<>|\ud800-\udfff]')


def open_upload(upload: Upload) -> AbstractContextManager[Source]:
    return open_source(
        path_of(upload),
        encoding=upload.encoding or None,
        columns=upload.columns,
        choices=SheetChoices.from_json(upload.sheet),
    )


def path_of(upload: Upload) -> Path:
    """The file, or a folder if there are several. It is copied from the database once."""
    folder = _folder_of(upload)
    if not folder.exists():
        _copy_out(upload, folder)
    folder.touch()
    return next(folder.iterdir())


def forget_copy(upload: Upload) -> None:
    for folder in Path(settings.SCRATCH_FOLDER).glob(f"{_prefix_of(upload)}*"):
        shutil.rmtree(folder, ignore_errors=True)


def forget_old_copies() -> None:
    for folder in Path(settings.SCRATCH_FOLDER).glob("upload-*"):
        with suppress(FileNotFoundError):
            if folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def write_files(folder: Path, name: str, files: Sequence[tuple[str, Iterable[bytes]]]) -> Path:
    """Returns the file, or a folder of that name if there are several."""
    inside = folder / safe_name(name) if len(files) > 1 else folder
    for at, (file_name, chunks) in enumerate(files):
        path = inside / safe_name(file_name)
        if path.exists():
            path = Path(tempfile.mkdtemp(prefix=f"{at}-", dir=inside), path.name)
        path.parent.mkdir(exist_ok=True)
        with path.open("wb") as target:
            target.writelines(chunks)
    return next(folder.iterdir())


def safe_name(name: str) -> str:
    return _UNSAFE.sub("_", name)[-_LONGEST_NAME:].rstrip(". ") or "_"


def _folder_of(upload: Upload) -> Path:
    # Its files are replaced when more of a spreadsheet is found to be about people.
    latest = upload.files.aggregate(latest=Max("id"))["latest"]
    return Path(settings.SCRATCH_FOLDER, f"{_prefix_of(upload)}{latest}")


def _prefix_of(upload: Upload) -> str:
    # An id alone would be used again after a backup is restored.
    return f"upload-{upload.pk}-{upload.created_at.timestamp()}-"


def _copy_out(upload: Upload, folder: Path) -> None:
    files = list(upload.files.order_by("id"))
    if not files:
        message = gettext_noop("The file is no longer kept. Choose it again.")
        raise ProblemError.of("upload-expired", message)
    draft = Path(tempfile.mkdtemp(prefix="upload-", dir=folder.parent))
    write_files(draft, upload.name, [(each.name, each.chunks()) for each in files])
    try:
        draft.rename(folder)
    except OSError:
        shutil.rmtree(draft)
        if not folder.exists():  # otherwise another process was quicker
            raise
