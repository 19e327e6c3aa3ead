"""The file that a library sends to the national union catalogue of serials."""

from collections.abc import Iterable, Iterator

from catalog.exporting.export import Complain
from catalog.files.writers import make_writer
from catalog.formats.bibun.ccnur import contribution
from catalog.models import CatalogRecord
from catalog.records.problems import Problem, gettext_noop

_UNPUBLISHED = Problem("unpublished", gettext_noop("The record is not published."), blocking=True)


def ccnur_chunks(
    rows: Iterable[CatalogRecord], complain: Complain, encoding: str | None, subject_tag: str
) -> Iterator[bytes]:
    """An ISO file of the BIBUN records that pass."""
    writer = make_writer("isis-iso", encoding)
    for row in rows:
        record, problems = contribution(row.content, subject_tag)
        problems += [] if row.published else [_UNPUBLISHED]
        data = b""
        if not any(each.blocking for each in problems):
            written = writer.write(record)
            data, problems = written.data, problems + written.problems
        for problem in problems:
            complain(row, problem)
        yield data
