"""SLiMS's CSV of bibliographic data: a book a row, with its authors, topics and item codes."""

import re
from collections.abc import Iterator

from catalog.files.source import Entry
from catalog.files.tables.system_exports import SLIMS_COLUMNS, is_slims_heading, is_slims_row
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.common.marc_areas import (
    add_call_number,
    add_person,
    add_physical,
    add_subject,
    add_title,
)
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.marc21.copies import write_copies
from catalog.formats.spreadsheet.fixed_columns import FixedColumnsSource, rejected
from catalog.formats.spreadsheet.materials import material_named
from catalog.records.copy import Copy
from catalog.records.filing import skip_article
from catalog.records.identifiers import is_valid_issn
from catalog.records.languages import marc_language
from catalog.records.record import Record

_COLUMNS = (
    *("title", "gmd", "edition", "isbn", "publisher", "year", "collation", "series", "call_number"),
    *("language", "place", "classification", "notes", "image", "sor", "authors", "topics", "items"),
)
_LISTED = re.compile("<([^<>]+)>")
# It writes its cells as it would for MySQL.
_ESCAPED = re.compile(r"(\\[rn])+|\\(['\"\\])")


class SlimsSource(FixedColumnsSource):
    has_control_numbers = False

    def entries(self) -> Iterator[Entry]:
        rows = [each for each in self.table_rows if not is_slims_heading(each.cells)]
        for position, row in enumerate(rows, 1):
            cells = row.cells + [""] * (SLIMS_COLUMNS - len(row.cells))
            if is_slims_row(cells) and len(row.cells) >= SLIMS_COLUMNS - 3:
                texts = (_ESCAPED.sub(lambda found: found[2] or " ", each) for each in cells)
                record = _record(dict(zip(_COLUMNS, texts, strict=False)))
                yield Entry(position, 0, record, progress=position / len(rows))
            else:
                yield rejected(position, row, "SLiMS", position / len(rows))


def _record(said: dict[str, str]) -> Record:
    marc = MarcBuilder(*(material_named(said["gmd"]) or "am"))
    marc.languages(filter(None, [said["language"]]))
    add_title(
        marc, skip_article(said["title"], marc_language(said["language"]) or "spa"), said["sor"]
    )
    for at, name in enumerate(_LISTED.findall(said["authors"])):
        add_person(marc, "700" if at else "100", name)
    marc.add("250", "  ", ("a", said["edition"]))
    marc.imprint(([said["place"]], [said["publisher"]], said["year"]))
    if number := said["isbn"]:
        (marc.issn if len(number) < 10 and is_valid_issn(number) else marc.isbn)(number)
    add_physical(marc, said["collation"])
    marc.add("490", "0 ", ("a", said["series"]))
    marc.add("084", "  ", ("a", "" if said["classification"] == "NONE" else said["classification"]))
    add_call_number(marc, [said["call_number"]])
    marc.note(said["notes"], tag="520")
    marc.add("990", "  ", ("t", "image" * bool(said["image"])), ("a", said["image"]))
    for topic in _LISTED.findall(said["topics"]):
        add_subject(marc, [topic])
    copies = [Copy(inventory=each) for each in _LISTED.findall(said["items"])]
    return with_fields_in_order(marc.build(), write_copies(copies))
