"""The kinds of export, each a stream of bytes made in flat memory."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import orjson

from catalog.exporting import conversions
from catalog.files.tables.writing import csv_chunks, write_xlsx
from catalog.files.writers import make_writer
from catalog.formats.spreadsheet.inventory_rows import HEADINGS, inventory_rows
from catalog.models import CatalogRecord
from catalog.models.formats import Formats
from catalog.models.records import RecordQuerySet
from catalog.records.problems import Problem, gettext_noop

# Told of whatever could not be written as it is.
Complain = Callable[[CatalogRecord, Problem], None]


class Target(NamedTuple):
    label: str
    extension: str
    content_type: str


TARGETS = {
    "marc21": Target(gettext_noop("MARC 21, for Koha"), "mrc", "application/marc"),
    "marcxml": Target("MARCXML", "xml", "application/marcxml+xml"),
    "mrk": Target(gettext_noop("MARCMaker text"), "mrk", "text/plain; charset=utf-8"),
    "marc-json": Target("MARC-in-JSON", "json", "application/json"),
    "isis-iso": Target(gettext_noop("ISO file for CDS/ISIS"), "iso", "application/octet-stream"),
    "ibermarc": Target("IBERMARC", "mrc", "application/octet-stream"),
    "csv": Target("CSV", "csv", "text/csv; charset=utf-8"),
    "xlsx": Target(
        "Excel", "xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    "jsonl": Target(gettext_noop("JSON, one record a line"), "jsonl", "application/jsonl"),
}
_CONVERSIONS = {"isis-iso": conversions.as_isis, "ibermarc": conversions.as_ibermarc}
_BATCH = 500


def export_chunks(
    rows: Iterable[CatalogRecord], to: str, complain: Complain, encoding: str | None = None
) -> Iterator[bytes]:
    """`rows` come from `rows_of` or `rows_with_ids`. A wrong `encoding` fails at once."""
    formats = Formats()
    if to == "jsonl":
        return (orjson.dumps(conversions.as_json(row, formats)) + b"\n" for row in rows)
    if to == "csv":
        return csv_chunks(HEADINGS, _inventory(rows))
    if to == "xlsx":
        return _xlsx_chunks(rows)
    writer = make_writer(to, encoding)
    convert = _CONVERSIONS.get(to, conversions.as_marc21)

    def chunks() -> Iterator[bytes]:
        yield writer.start()
        for row in rows:
            written = writer.write(convert(row, formats))
            for problem in written.problems:
                complain(row, problem)
            yield written.data
        yield writer.finish()

    return chunks()


def rows_of(records: RecordQuerySet) -> Iterator[CatalogRecord]:
    """In the order they were added, which keeps an imported file's."""
    return rows_with_ids(records.order_by("id").values_list("id", flat=True).iterator())


def rows_with_ids(record_ids: Iterable[int]) -> Iterator[CatalogRecord]:
    remaining = iter(record_ids)
    while ids := list(islice(remaining, _BATCH)):
        rows = CatalogRecord.objects.live().whole().prefetch_related("library").in_bulk(ids)
        yield from (rows[id_] for id_ in ids if id_ in rows)


def _inventory(rows: Iterable[CatalogRecord]) -> Iterator[list[str]]:
    for row in rows:
        yield from inventory_rows(row.description, row.copies(), row.control_number)


def _xlsx_chunks(rows: Iterable[CatalogRecord]) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as workbook:
        write_xlsx(workbook, HEADINGS, _inventory(rows), "Inventario")
        workbook.seek(0)
        while chunk := workbook.read(1 << 16):
            yield chunk
