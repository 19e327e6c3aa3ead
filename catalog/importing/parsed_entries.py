"""Keeps a file's entries on disk between an import's two passes, so that each is parsed once."""

import pickle
from collections.abc import Iterator, Sequence
from itertools import chain, starmap
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings

from catalog.files.source import Entry
from catalog.records.record import Record, fields_from

_NUL = "\0"  # which no Source gives


class ParsedEntries:
    def __init__(self) -> None:
        # Not the system's temporary folder, which may be in memory. The file has no name.
        self._file = TemporaryFile(dir=settings.SCRATCH_FOLDER)  # noqa: SIM115
        self._batches = 0

    def close(self) -> None:
        self._file.close()

    def add(self, entries: Sequence[Entry]) -> None:
        pickle.dump(list(map(_packed, entries)), self._file, pickle.HIGHEST_PROTOCOL)
        self._batches += 1

    def __iter__(self) -> Iterator[Entry]:
        self._file.seek(0)
        for _ in range(self._batches):
            yield from starmap(_unpacked, pickle.load(self._file))


def _packed(entry: Entry) -> tuple[Any, ...]:
    """The fields as one text: to pickle each would cost more than to parse it again."""
    record = entry.record
    content = record and (_NUL.join(chain.from_iterable(record.fields)), record.leader, record.mfn)
    return (
        entry.position,
        entry.offset,
        content,
        entry.problems,
        entry.raw,
        entry.progress,
        entry.exported,
    )


def _unpacked(position: int, offset: int, content: tuple[Any, ...] | None, *rest: Any) -> Entry:
    if content is None:
        return Entry(position, offset, None, *rest)
    text, leader, mfn = content
    parts = text.split(_NUL) if text else []
    fields = fields_from(zip(parts[::2], parts[1::2], strict=True))
    return Entry(position, offset, Record(fields, leader, mfn), *rest)
