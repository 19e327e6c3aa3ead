"""The backup file: a zip of PostgreSQL's COPY text, one member a table, and a manifest."""

import hashlib
import json
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from catalog.records.problems import ProblemError, gettext_noop

# Raise this when older code would misread a new backup, and go on reading the earlier formats.
FORMAT = 1
TABLES_FOLDER = "tables/"
MANIFEST = "manifest.json"
CHUNK = 1 << 20
_LARGEST_MANIFEST = 8 << 20
_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),
    *(ValueError, KeyError, TypeError, AttributeError),
)


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    columns: list[str]
    counters: dict[str, int]
    rows: int
    sha256: str


@dataclass(frozen=True, slots=True)
class Manifest:
    program: str
    made_at: str
    migrations: list[tuple[str, str]]
    tables: list[Table]
    format: int = FORMAT

    def to_json(self) -> str:
        return json.dumps(asdict(self), indent=1)

    def rows_in(self, table: str) -> int:
        return sum(each.rows for each in self.tables if each.name == table)


def member_name(table: str) -> str:
    return f"{TABLES_FOLDER}{table}.copy"


class Archive:
    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self._zipped = zipped
        self.manifest = self._read_manifest()

    def chunks(self, table: Table) -> Iterator[bytes]:
        with self._zipped.open(member_name(table.name)) as member:
            while chunk := member.read(CHUNK):
                yield chunk

    def check(self) -> None:
        for table in self.manifest.tables:
            digest = hashlib.sha256()
            for chunk in self.chunks(table):
                digest.update(chunk)
            if digest.hexdigest() != table.sha256:
                raise ValueError(f"SHA-256 of {table.name}")
        listed = {MANIFEST, *(member_name(each.name) for each in self.manifest.tables)}
        if (
            unlisted := {name for name in self._zipped.namelist() if name.endswith(".copy")}
            - listed
        ):
            raise ValueError(min(unlisted))

    def _read_manifest(self) -> Manifest:
        with self._zipped.open(MANIFEST) as member:
            stored = json.loads(member.read(_LARGEST_MANIFEST))
        if stored["format"] > FORMAT:
            raise newer_backup(str(stored.get("program", "?")))
        if not stored["migrations"] or not stored["tables"]:
            raise ValueError(MANIFEST)
        return Manifest(
            program=stored["program"],
            made_at=stored["made_at"],
            migrations=[(app, name) for app, name in stored["migrations"]],
            tables=[Table(**each) for each in stored["tables"]],
        )


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    """Every byte has been read and checked by the time it is given."""
    with path.open("rb") as file:
        try:
            archive = Archive(zipfile.ZipFile(file))
            archive.check()
        except _SIGNS_OF_DAMAGE as error:
            message = gettext_noop(
                "%(name)s is damaged, or is not a Fichero backup (%(cause)s). Nothing was changed."
            )
            raise ProblemError.of(
                "damaged-backup", message, name=path.name, cause=str(error)[:100]
            ) from None
        yield archive


def newer_backup(program: str) -> ProblemError:
    message = gettext_noop(
        "This backup was made by a newer Fichero (%(version)s). Upgrade before restoring it."
    )
    return ProblemError.of("newer-backup", message, version=program)
