"""Which files of an archive or folder are meant, and which go with an ISIS base."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path, PurePosixPath

from catalog.files import limits
from catalog.files.detection import Found, Kind
from catalog.files.isis.master import MasterSource
from catalog.files.workspace import File, may_hold_records, too_many_files
from catalog.records.problems import ProblemError, gettext_noop

_OTHER_KINDS = (
    Kind.TABLE,
    Kind.CROSS_REFERENCE,
    Kind.FIELD_TABLE,
    Kind.EMPTY,
    Kind.UNKNOWN,
    Kind.PEOPLE,
)
_DATED = re.compile("[12][0-9]{7}")
_NAMES_SHOWN = 10


def files_in(folder: Path) -> list[File]:
    files = []
    for parent, _, names in os.walk(folder):
        for path in (Path(parent, name) for name in names):
            name = path.relative_to(folder).as_posix()
            if may_hold_records(name) and path.is_file():
                files.append(File(path, name))
        if len(files) > limits.FILES_IN_ARCHIVE:
            raise too_many_files()
    return sorted(files, key=lambda each: each.name)


def beside(path: Path, suffix: str) -> Path | None:
    """The file with the same stem and this suffix, in any letter case."""
    wanted = (path.stem + suffix).lower()
    try:
        matches = [each for each in path.parent.iterdir() if each.name.lower() == wanted]
    except OSError:
        return None
    matches.sort(key=lambda each: each.stem != path.stem)
    return next((each for each in matches if each.is_file()), None)


def meant(found: list[Found]) -> list[Found]:
    """Record files win over tables, and a master over its own exports."""
    records = [each for each in found if each.kind not in _OTHER_KINDS]
    masters = [each for each in records if each.kind is Kind.MASTER]
    if catalogue := aguapey_catalogue(found):
        return [catalogue]
    if masters:
        if len(masters) > 1 or any(_stem(each) != _stem(masters[0]) for each in records):
            raise ambiguous(records)
        return masters
    tables = [each for each in found if each.kind is Kind.TABLE]
    if not records and len(tables) > 1:
        raise ambiguous(tables)
    return records or tables


def aguapey_catalogue(found: list[Found]) -> Found | None:
    """Of an installation or its backups: the MARC base in use, or else the latest backup's.

    The installation has other bases beside it, one of which, bnm/MARC, is the national library's.
    """
    masters = [each for each in found if each.kind is Kind.MASTER and _stem(each) == "marc"]
    own = [
        each for each in masters if _folder(each).name.lower() != "bnm" and _is_aguapey(each, found)
    ]

    def rank(each: Found) -> tuple[bool, str, int]:
        folder = _folder(each).name.lower()
        return (
            folder == "marc",
            folder * bool(_DATED.fullmatch(folder)),
            each.file.path.stat().st_size,
        )

    return max(own, key=rank, default=None)


def _is_aguapey(master: Found, found: list[Found]) -> bool:
    """ABCD also calls a base "marc", but has no leader in 002 and no worksheet in 902."""
    with suppress(ProblemError):
        entries = MasterSource(
            master.file.path, companion(master, found, Kind.CROSS_REFERENCE), "cp850"
        ).entries()
        records = (each.record for each in islice(entries, 50) if each.record)
        return any(
            each.first("245") and each.first("002", "018") and each.first("902", "859", "959")
            for each in records
        )
    return False


def companion(base: Found, found: list[Found], kind: Kind) -> Path | None:
    """The namesake of `base`, the nearest first; or else the only field table there is."""
    candidates = [each for each in found if each.kind is kind]
    namesakes = [each for each in candidates if _stem(each) == _stem(base)]
    folder = PurePosixPath(base.file.name).parent
    # ABCD keeps a table for each language, in def/es, def/en and so on.
    namesakes.sort(key=lambda each: (_folder(each) != folder, _folder(each).name != "es"))
    if namesakes:
        return namesakes[0].file.path
    return candidates[0].file.path if kind is Kind.FIELD_TABLE and len(candidates) == 1 else None


def ambiguous(found: Iterable[Found]) -> ProblemError:
    message = gettext_noop("There is more than one base here: %(names)s. Import one at a time.")
    return ProblemError.of("several-bases", message, names=names_of(found))


def names_of(found: Iterable[Found]) -> str:
    names = [" ".join(each.file.name.split()) for each in found]
    return ", ".join(names[:_NAMES_SHOWN]) + ("…" if len(names) > _NAMES_SHOWN else "")


def _stem(found: Found) -> str:
    return PurePosixPath(found.file.name).stem.lower()


def _folder(found: Found) -> PurePosixPath:
    return PurePosixPath(found.file.name).parent
