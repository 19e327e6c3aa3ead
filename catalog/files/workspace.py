"""A temporary folder for what must be unpacked or converted before it can be read."""

import codecs
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, NamedTuple

from catalog.files import limits
from catalog.files.iso2709.tape import unblock_tape
from catalog.records.problems import Problem, ProblemError, gettext_noop

_CHUNK_SIZE = 1 << 16
_ENCRYPTED = 0x1
_UNPACKING_ERRORS = (
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    ValueError,
)
# Indexes, formats and worksheets of an ISIS base, and what else lies in a library's folders.
_NO_RECORDS = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|thumbs\.db$)|\.(?:ifp|iyp|cnt|[ln]0[12]|l[kny][12]|any|stw|"
    r"pft|fst|fmt|val|wks|srt|hit|par|def|tab|ini|log|exe|dll|php|js|css|html?|pdf|docx?|md|"
    r"jpe?g|png|gif|bmp|ico)$",
    re.I,
)


class File(NamedTuple):
    path: Path
    name: str  # as the user knows it: its place in the archive or folder, with forward slashes


def may_hold_records(name: str) -> bool:
    return _NO_RECORDS.search(name) is None


class Workspace:
    """Unpacked files get numbers for names, so no name in an archive ever reaches the disk."""

    def __init__(self, packed_size: int) -> None:
        self.problems: list[Problem] = []
        self._allowance = self._left = limits.unpacked_allowance(packed_size)
        self._folder: TemporaryDirectory[str] | None = None
        self._numbers = count(1)

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()

    def unzip(self, file: File) -> list[File]:
        try:
            with zipfile.ZipFile(file.path) as archive:
                members = [
                    (name, member)
                    for member in archive.infolist()
                    if may_hold_records(name := member.filename.replace("\\", "/"))
                    and not name.endswith("/")
                ]
                self._check_room(sum(member.file_size for _, member in members))
                if len(members) > limits.FILES_IN_ARCHIVE:
                    raise too_many_files()
                if any(member.flag_bits & _ENCRYPTED for _, member in members):
                    message = gettext_noop("%(name)s has a password. Unpack it and try again.")
                    raise ProblemError.of("encrypted-archive", message, name=file.name)
                unpacked = []
                for name, member in sorted(members, key=lambda each: each[0]):
                    with archive.open(member) as stream:
                        unpacked.append(File(self._store(_chunks(stream), name), name))
                return unpacked
        except _UNPACKING_ERRORS as error:
            raise _damaged_archive(file.name) from error

    def gunzip(self, file: File) -> File:
        name = re.sub(r"\.gz$", "", file.name, flags=re.I)
        return File(self._store(self._gunzipped(file), name), name)

    def as_utf8(self, file: File, encoding: str) -> File:
        with file.path.open("rb") as stream:
            texts = codecs.iterdecode(_chunks(stream), encoding, "replace")
            return File(self._store(self._encoded(texts, file), file.name), file.name)

    def unblock(self, file: File) -> File:
        path = self._new_path(file.name)
        with file.path.open("rb") as source, path.open("wb") as target:
            self.problems += unblock_tape(source, target)
        return File(path, file.name)

    def _encoded(self, texts: Iterable[str], file: File) -> Iterator[bytes]:
        message = gettext_noop("%(name)s has damaged characters, which were replaced by “�”.")
        damaged = Problem("undecodable-bytes", message, {"name": file.name})
        for text in texts:
            if "\ufffd" in text and damaged not in self.problems:
                self.problems.append(damaged)
            yield text.encode()

    def _gunzipped(self, file: File) -> Iterator[bytes]:
        has_given = False
        try:
            with gzip.open(file.path) as stream:
                while chunk := stream.read1(_CHUNK_SIZE):
                    has_given = True
                    yield chunk
        except _UNPACKING_ERRORS as error:
            # What precedes a cut is sound; after any other damage nothing can be trusted.
            if not (has_given and isinstance(error, EOFError)):
                raise _damaged_archive(file.name) from error
            message = gettext_noop("%(name)s is cut off; its last records are missing.")
            self.problems.append(Problem("archive-cut-off", message, {"name": file.name}))

    def _store(self, chunks: Iterable[bytes], name: str) -> Path:
        path = self._new_path(name)
        with path.open("wb") as target:
            for chunk in chunks:
                self._check_room(len(chunk))
                self._left -= target.write(chunk)
        return path

    def _check_room(self, size: int) -> None:
        if size > self._left:
            message = gettext_noop(
                "Unpacked, the file passes the limit of %(limit)s MiB for an archive of its size."
            )
            limit = self._allowance // limits.MIB
            raise ProblemError.of("unpacked-too-large", message, limit=limit)

    def _new_path(self, name: str) -> Path:
        self._folder = self._folder or TemporaryDirectory(prefix="fichero-")
        number = next(self._numbers)
        if number > limits.FILES_IN_ARCHIVE:
            raise too_many_files()
        suffix = re.search(r"\.[0-9A-Za-z]{1,5}$", name)
        return Path(self._folder.name, f"{number}{suffix[0] if suffix else ''}")


def too_many_files() -> ProblemError:
    message = gettext_noop("The archive or folder holds more than %(limit)s files.")
    return ProblemError.of("too-many-files", message, limit=limits.FILES_IN_ARCHIVE)


def _damaged_archive(name: str) -> ProblemError:
    message = gettext_noop("%(name)s is a damaged archive, or one of a kind that cannot be read.")
    return ProblemError.of("damaged-archive", message, name=name)


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: stream.read(_CHUNK_SIZE), b"")
