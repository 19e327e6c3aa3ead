"""Finds damaged index files. tantivy ends each with a checksum, but does not read it back."""

import json
import struct
import time
import zlib
from contextlib import suppress
from pathlib import Path

from catalog.search.index.schema import INDEX_NAMES

_CHECKED = "checked.json"
_SEGMENT_PARTS = ("idx", "pos", "term", "store", "fast", "fieldnorm")
_FOOTER_END = struct.Struct("<II")  # the length of the footer's JSON, and a constant
_CONSTANT = 1337
_CHUNK = 1 << 20
_DAY = 24 * 3600


def is_intact(generation: Path) -> bool:
    """A file is read when it is new or has been touched, and all of them once a day."""
    earlier, checked = _read_checks(generation), {}
    for name in INDEX_NAMES:
        while True:
            meta = b""
            try:
                meta = (generation / name / "meta.json").read_bytes()
                json.loads((generation / name / ".managed.json").read_bytes())
                for file in _segment_files(meta):
                    checked[file] = _check(generation / name / file, earlier.get(file))
                break
            except (FileNotFoundError, ValueError, LookupError, TypeError, struct.error):
                # A merge in another process may just have replaced the files.
                if not _has_changed(generation / name / "meta.json", meta):
                    return False
    if checked != earlier:
        with suppress(OSError):  # without it they are only read again
            (generation / _CHECKED).write_text(json.dumps(checked))
    return True


def forget_checks(generation: Path) -> None:
    (generation / _CHECKED).unlink(missing_ok=True)


def _read_checks(generation: Path) -> dict[str, str]:
    try:
        return dict(json.loads((generation / _CHECKED).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _has_changed(path: Path, earlier: bytes) -> bool:
    try:
        return path.read_bytes() != earlier
    except FileNotFoundError:
        return False


def _segment_files(meta: bytes) -> list[str]:
    files = []
    for segment in json.loads(meta)["segments"]:
        stem = str(segment["segment_id"]).replace("-", "")
        files += [f"{stem}.{part}" for part in _SEGMENT_PARTS]
        if segment["deletes"]:
            files.append(f"{stem}.{segment['deletes']['opstamp']}.del")
    return files


def _check(path: Path, earlier_stamp: str | None) -> str:
    status = path.stat()
    stamp = f"{status.st_size} {status.st_mtime_ns} {time.time() // _DAY}"
    if stamp != earlier_stamp and not _matches_its_checksum(path, status.st_size):
        raise ValueError(path)
    return stamp


def _matches_its_checksum(path: Path, size: int) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, size - _FOOTER_END.size))
        footer_length, constant = _FOOTER_END.unpack(file.read())
        body = size - _FOOTER_END.size - footer_length
        if constant != _CONSTANT or body < 0:
            return False
        file.seek(0)
        checksum = 0
        for start in range(0, body, _CHUNK):
            checksum = zlib.crc32(file.read(min(_CHUNK, body - start)), checksum)
        return bool(json.loads(file.read(footer_length))["crc"] == checksum)
