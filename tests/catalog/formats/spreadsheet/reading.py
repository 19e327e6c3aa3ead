"""Saves a table and reads it back."""

from catalog.formats.spreadsheet.opening import open_table
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe


def saved(folder, content):
    path = folder / "inventario"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def entries_of(folder, content, **options):
    return list(open_table(saved(folder, content), **options).entries())


def records_of(folder, content, **options):
    return [entry.record for entry in entries_of(folder, content, **options)]


def described(record):
    return describe(Crosswalked(record))


def codes(problems):
    return [problem.code for problem in problems]
