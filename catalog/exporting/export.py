"""The kinds of export, each a stream of bytes made in flat memory."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import orjson

from catalog.exporting import conversions
from catalog.exporting.koha import KohaCheck
from catalog.files.tables.writing import csv_chunks, write_xlsx
from catalog.files.writers import make_writer
from catalog.formats.spreadsheet.inventory_rows import (
    HEADINGS,
    ID_HEADING,
    export_id,
    inventory_rows,
)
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
    "aguapey": Target(gettext_noop("ISO file for Aguapey"), "iso", "application/octet-stream"),
    "unimarc": Target(gettext_noop("UNIMARC, for PMB"), "mrc", "application/marc"),
    "ibermarc": Target("IBERMARC", "mrc", "application/octet-stream"),
    "csv": Target("CSV", "csv", "text/csv; charset=utf-8"),
    "xlsx": Target(
        "Excel", "xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    "jsonl": Target(gettext_noop("JSON, one record a line"), "jsonl", "application/jsonl"),
}
CONVERSIONS = {
    "marc21": conversions.for_koha,
    "marcxml": conversions.for_koha,
    "isis-iso": conversions.as_isis,
    "aguapey": conversions.as_aguapey,
    "unimarc": conversions.as_unimarc,
    "ibermarc": conversions.as_ibermarc,
}
LINE_ENDINGS = {"crlf": b"\r\n", "lf": b"\n"}
_BATCH = 500


def export_chunks(
    rows: Iterable[CatalogRecord],
    to: str,
    complain: Complain,
    encoding: str | None = None,
    *,
    record_ids: Iterable[int] | None = None,
    line_ending: str = "crlf",
    advise: Callable[[Problem], None] = lambda problem: None,
) -> Iterator[bytes]:
    """`rows` come from `rows_of` or `rows_with_ids`. A wrong `encoding` fails at once.

    `record_ids` are those of the rows, in order, for an ISIS file's links. `advise` is told at
    the end what the target needs before it can load the file.
    """
    formats = Formats()
    if to == "jsonl":
        return (orjson.dumps(conversions.as_json(row, formats)) + b"\n" for row in rows)
    if to == "csv":
        return csv_chunks([*HEADINGS, ID_HEADING], _inventory(rows))
    if to == "xlsx":
        return _xlsx_chunks(rows)
    writer = make_writer(to, encoding, LINE_ENDINGS[line_ending])
    convert = CONVERSIONS.get(to, conversions.as_marc21)
    koha = KohaCheck() if convert is conversions.for_koha else None
    is_renumbered = to in ("isis-iso", "aguapey") and record_ids is not None
    positions = {id_: at for at, id_ in enumerate(record_ids or (), 1)} if is_renumbered else {}

    def chunks() -> Iterator[bytes]:
        yield writer.start()
        for row in rows:
            record, problems = convert(row, formats), list[Problem]()
            if positions:
                record, problems = conversions.with_positions(record, row, formats, positions)
            written = writer.write(record)
            for problem in (
                *written.problems,
                *problems,
                *(koha.problems_of(record) if koha else ()),
            ):
                complain(row, problem)
            yield written.data
        yield writer.finish()
        for problem in koha.advice() if koha else ():
            advise(problem)

    return chunks()


def ids_of(records: RecordQuerySet) -> Iterator[int]:
    """In the order they were added, which keeps an imported file's."""
    yield from records.order_by("id").values_list("id", flat=True).iterator()


def rows_of(records: RecordQuerySet) -> Iterator[CatalogRecord]:
    return rows_with_ids(ids_of(records))


def rows_with_ids(record_ids: Iterable[int]) -> Iterator[CatalogRecord]:
    remaining = iter(record_ids)
    while ids := list(islice(remaining, _BATCH)):
        rows = CatalogRecord.objects.live().whole().prefetch_related("library").in_bulk(ids)
        yield from (rows[id_] for id_ in ids if id_ in rows)


def _inventory(rows: Iterable[CatalogRecord]) -> Iterator[list[str]]:
    for row in rows:
        for at, cells in enumerate(
            inventory_rows(row.description, row.copies(), row.control_number)
        ):
            yield [*cells, export_id(row.pk, row.version, at)]


def _xlsx_chunks(rows: Iterable[CatalogRecord]) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as workbook:
        write_xlsx(workbook, [*HEADINGS, ID_HEADING], _inventory(rows), "Inventario")
        workbook.seek(0)
        while chunk := workbook.read(1 << 16):
            yield chunk
