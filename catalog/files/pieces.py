"""Splits a text file into records at a pattern, in flat memory."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from catalog.files import limits
from catalog.files.reading import RawRecord

_CHUNK_SIZE = 1 << 20


def pieces(path: Path, boundary: re.Pattern[bytes]) -> Iterator[RawRecord]:
    """A piece starts at each match of `boundary`, except where its group `skip` matches.

    A piece over the size limit comes with a blocking problem and only its first bytes.
    """
    with path.open("rb") as stream:
        offset = len(codecs.BOM_UTF8) if stream.read(3) == codecs.BOM_UTF8 else 0
        stream.seek(offset)
        data, is_skipping = b"", False
        while chunk := stream.read(_CHUNK_SIZE):
            data, start = data + chunk, 0
            for found in boundary.finditer(data):
                if found.lastgroup != "skip" and found.start() > start:
                    if not is_skipping:
                        yield _piece(offset + start, data[start : found.start()])
                    start, is_skipping = found.start(), False
            if len(data) - start > limits.RECORD_SIZE + _CHUNK_SIZE:
                if not is_skipping:
                    yield _piece(offset + start, data[start:])
                start, is_skipping = len(data) - _CHUNK_SIZE, True
            data, offset = data[start:], offset + start
        if data and not is_skipping:
            yield _piece(offset, data)


def _piece(offset: int, data: bytes) -> RawRecord:
    problems = [limits.record_too_large().problem] if len(data) > limits.RECORD_SIZE else []
    return RawRecord(offset, data, problems=problems)


def lines_of(piece: bytes) -> list[bytes]:
    """The lines that are not blank, without a byte-order mark or DOS's end-of-file mark."""
    text = piece.replace(codecs.BOM_UTF8, b"").rstrip(b"\x1a\0\r\n")
    return [line for line in text.splitlines() if line.strip()]
