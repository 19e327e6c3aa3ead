"""The backups that the service makes by itself, in one folder, and how long each is kept."""

import logging
import re
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from filelock import FileLock

from catalog.maintenance.dumping import write_backup
from catalog.models import CatalogRecord

_MONTHS_KEPT = 6
_OTHERS_KEPT = 5  # of each kind that is not daily

logger = logging.getLogger(__name__)


class Kind(models.TextChoices):
    DAILY = "daily", _("Daily")
    REQUESTED = "requested", _("Asked for by an administrator")
    BEFORE_UPGRADE = "before-upgrade", _("Before an upgrade")
    BEFORE_RESTORE = "before-restore", _("Before a restore")


_NAME = re.compile(rf"fichero-(\d{{4}}-\d\d)-\d\d(?:-\d{{6}})?-({'|'.join(Kind.values)})\.zip")


@dataclass(frozen=True, slots=True)
class Backup:
    path: Path
    kind: Kind
    month: str
    made_at: datetime
    size: int


def backups() -> list[Backup]:
    """Newest first. Files with other names are not ours to list or remove."""
    found = filter(None, map(_backup_at, Path(settings.BACKUP_FOLDER).glob("fichero-*.zip")))
    return sorted(found, key=lambda each: (each.made_at, each.path), reverse=True)


def add_backup(kind: Kind) -> Backup | None:
    """None if today's daily backup is there already, as when nodes share the folder."""
    folder = Path(settings.BACKUP_FOLDER)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with FileLock(folder / ".lock"):
        path = _path_for(kind)
        if kind == Kind.DAILY and path.exists():
            return None
        for abandoned in folder.glob("fichero-*.part"):
            if _NAME.match(abandoned.name):
                abandoned.unlink()
        write_backup(path)
        logger.info("Backup written to %s.", path)
        for each in _expired(kind):
            if each.path != path:
                each.path.unlink(missing_ok=True)
        return _backup_at(path)


def daily_backup_is_due() -> bool:
    """Backups of an empty catalogue would only push the useful ones out."""
    is_missing = bool(settings.BACKUP_DAYS) and not _path_for(Kind.DAILY).exists()
    return is_missing and CatalogRecord.objects.exists()


def _path_for(kind: Kind) -> Path:
    # Every node gives a day's backup the same name, so a link to it works on any of them.
    moment = timezone.localtime().strftime("%Y-%m-%d" if kind == Kind.DAILY else "%Y-%m-%d-%H%M%S")
    return Path(settings.BACKUP_FOLDER, f"fichero-{moment}-{kind}.zip")


def _backup_at(path: Path) -> Backup | None:
    if not (named := _NAME.fullmatch(path.name)):
        return None
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    made_at = datetime.fromtimestamp(status.st_mtime, UTC)
    return Backup(path, Kind(named[2]), named[1], made_at, status.st_size)


def _expired(kind: Kind) -> list[Backup]:
    # By name, since copying a folder changes its files' times.
    alike = [each for each in backups() if each.kind == kind]
    alike.sort(key=lambda each: each.path.name, reverse=True)
    if kind != Kind.DAILY:
        return alike[_OTHERS_KEPT:]
    first_of_month = {each.month: each for each in alike}
    monthly = list(first_of_month.values())[:_MONTHS_KEPT]
    return [each for each in alike[settings.BACKUP_DAYS :] if each not in monthly]
