"""Restores the zeros of numbers that an XLSX cell format pads, such as 152 shown as `00152`.

calamine gives values without their formats, so these are read from the workbook's XML.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from lxml import etree
from xlsxwriter.utility import xl_cell_to_rowcol

from catalog.files.tables.sheets import Sheet, clean_cell

_PADDING = re.compile(r"0{2,15}")
_REFERENCE = re.compile(r"[A-Z]{1,3}[0-9]{1,7}")


def restore_zeros(path: Path, sheets: Sequence[Sheet]) -> None:
    # The values are already read; a workbook with unusual parts just goes without the padding.
    unusual = (KeyError, etree.XMLSyntaxError, zipfile.BadZipFile, zlib.error)
    with suppress(*unusual), zipfile.ZipFile(path) as archive:
        if widths := _padded_styles(archive):
            members = _sheet_members(archive)
            for sheet in sheets:
                _pad(sheet, _elements(archive, members[sheet.name], "c"), widths)


def _pad(sheet: Sheet, cells: Iterator[etree._Element], widths: dict[str, int]) -> None:
    rows = {row.number: row.cells for row in sheet.rows}
    for cell in cells:
        width, reference = widths.get(cell.get("s", "")), cell.get("r", "")
        if width and cell.get("t", "n") == "n" and _REFERENCE.fullmatch(reference):
            row, column = xl_cell_to_rowcol(reference)
            texts = rows.get(row + 1, [])
            if column < len(texts) and texts[column].isdecimal():
                texts[column] = texts[column].zfill(width)


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    """The number of digits, by the style's place among the cell formats."""
    widths = {
        each.get("numFmtId"): len(code)
        for each in _elements(archive, "xl/styles.xml", "numFmt", within="numFmts")
        if _PADDING.fullmatch(code := each.get("formatCode", ""))
    }
    styles = _elements(archive, "xl/styles.xml", "xf", within="cellXfs") if widths else ()
    return {
        str(place): width
        for place, style in enumerate(styles)
        if (width := widths.get(style.get("numFmtId")))
    }


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    targets = {
        each.get("Id", ""): posixpath.join("xl", each.get("Target", "")).lstrip("/")
        for each in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        clean_cell(each.get("name", "")): targets[str(value)]
        for each in _elements(archive, "xl/workbook.xml", "sheet")
        for name, value in each.items()
        if str(name).endswith("}id")
    }


def _elements(
    archive: zipfile.ZipFile, member: str, name: str, within: str = ""
) -> Iterator[etree._Element]:
    """Streams the elements of one name, in any namespace, dropping each once it is seen."""
    with archive.open(member) as file:
        for _, element in etree.iterparse(file, resolve_entities=False):
            parent = element.getparent()
            if parent is None:
                continue
            if str(element.tag).endswith(f"}}{name}") and str(parent.tag).endswith(within):
                yield element
            if element.getprevious() is not None:
                del parent[0]
