"""Reads the cells of a workbook or of a delimited text file, whichever a file is."""

from pathlib import Path

from catalog.files.tables.delimited import HEAD_BYTES, looks_delimited, read_delimited
from catalog.files.tables.sheets import MAX_FILE_BYTES, Table, check_bytes
from catalog.files.tables.workbook import read_workbook, workbook_kind


def is_table(path: Path) -> bool:
    head = _head(path)
    return bool(workbook_kind(path, head)) or looks_delimited(head)


def read_table(path: Path, encoding: str | None = None) -> Table:
    check_bytes(path.stat().st_size, MAX_FILE_BYTES)
    kind = workbook_kind(path, _head(path))
    return read_workbook(path, kind) if kind else read_delimited(path.read_bytes(), encoding)


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(HEAD_BYTES)
