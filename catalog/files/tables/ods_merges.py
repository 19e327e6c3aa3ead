"""The merged cells of an ODS workbook, which calamine does not report."""

import zipfile
import zlib
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from lxml import etree

from catalog.files.tables.sheets import clean_cell

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_UNUSUAL = (KeyError, ValueError, etree.XMLSyntaxError, zipfile.BadZipFile, zlib.error)


def ods_merges(path: Path) -> dict[str, list[tuple[int, int, int]]]:
    """By sheet, the first and last row numbers and the column of each cell merged downwards."""
    merges = defaultdict(list)
    # The values are already read; a workbook with unusual parts just goes without its merges.
    with suppress(*_UNUSUAL), zipfile.ZipFile(path) as archive, archive.open("content.xml") as xml:
        name, number = "", 1
        tags = (f"{_TABLE}table", f"{_TABLE}table-row")
        for event, each in etree.iterparse(xml, ("start", "end"), tag=tags, resolve_entities=False):
            if (event, each.tag) == ("start", tags[0]):
                name, number = clean_cell(each.get(f"{_TABLE}name", "")), 1
            elif (event, each.tag) == ("end", tags[1]):
                column = 0
                for cell in each:
                    if (height := _count(cell, "rows-spanned")) > 1:
                        merges[name].append((number, number + height - 1, column))
                    column += _count(cell, "columns-repeated")
                number += _count(each, "rows-repeated")
                each.clear()
    return merges


def _count(element: etree._Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))
