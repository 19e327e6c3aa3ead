"""Tells containers apart by their content, unwrapping archives, tapes and UTF-16 on the way."""

import codecs
import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from catalog.files import limits
from catalog.files.abies_xml import is_abies_xml
from catalog.files.isis.field_table import is_field_table
from catalog.files.isis.id_text import is_isis_id
from catalog.files.isis.master import is_master
from catalog.files.iso2709.frames import has_iso_record
from catalog.files.iso2709.tape import is_tape
from catalog.files.marc.aleph import is_aleph
from catalog.files.marc.marc_json import is_marc_json
from catalog.files.marc.marcmaker import is_marcmaker
from catalog.files.marc.marcxml_source import is_marcxml
from catalog.files.marc.pmb_xml import is_pmb_xml
from catalog.files.tables.reading import is_table
from catalog.files.tables.system_exports import is_abies_report, is_slims_export
from catalog.files.workspace import File, Workspace
from catalog.records.problems import ProblemError, gettext_noop

PEOPLE_SKIPPED = gettext_noop("Readers and loans were skipped without being read: %(names)s.")

# The ISIS bases of a lending system. They are known by their names, so that they are never opened.
_OF_PEOPLE = re.compile(
    r"(?:^|/)(?:presta(?:mos?)?|usua(?:rios?)?|socios|lectores|morosos|reservas?|users|trans|suspml)"
    r"[0-9_ ()-]*\.(?:mst|xrf|iso|fdt|id|bkp|bak)$",
    re.IGNORECASE,
)
_HEAD_SIZE = 1 << 17
_ZIP, _GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Kind(Enum):
    ISO = auto()
    MASTER = auto()
    ISIS_ID = auto()
    MARCXML = auto()
    MARC_JSON = auto()
    MARCMAKER = auto()
    TABLE = auto()
    CROSS_REFERENCE = auto()
    FIELD_TABLE = auto()
    EMPTY = auto()
    UNKNOWN = auto()
    ALEPH = auto()
    PMB_XML = auto()
    ABIES = auto()
    ABIES_REPORT = auto()
    SLIMS = auto()
    PEOPLE = auto()


class Found(NamedTuple):
    file: File
    kind: Kind
    converted_from: str = ""  # the file's own encoding, where `file` is a copy in UTF-8


_TESTS: tuple[tuple[Callable[[bytes], bool], Kind], ...] = (
    (is_master, Kind.MASTER),
    (is_abies_xml, Kind.ABIES),
    (is_pmb_xml, Kind.PMB_XML),
    (is_aleph, Kind.ALEPH),
    (is_marcxml, Kind.MARCXML),
    (is_marc_json, Kind.MARC_JSON),
    (is_isis_id, Kind.ISIS_ID),
    (is_marcmaker, Kind.MARCMAKER),
    (has_iso_record, Kind.ISO),
    (is_abies_report, Kind.ABIES_REPORT),
    (is_slims_export, Kind.SLIMS),
)


def find(file: File, workspace: Workspace, depth: int = 0) -> Iterator[Found]:
    """The file itself, or every file that it packs."""
    limits.check_file_size(file.name, file.path.stat().st_size)
    if _OF_PEOPLE.search(file.name):
        yield Found(file, Kind.PEOPLE)
        return
    head = _head(file)
    if head.startswith((*_ZIP, _OLD_OFFICE)) and is_table(file.path):
        yield Found(file, Kind.TABLE)
    elif head.startswith((*_ZIP, _GZIP)):
        if depth >= limits.NESTING:
            message = gettext_noop("Archives are nested more than %(limit)s deep.")
            raise ProblemError.of("nested-too-deep", message, limit=limits.NESTING)
        for each in workspace.unzip(file) if head.startswith(_ZIP) else [workspace.gunzip(file)]:
            yield from find(each, workspace, depth + 1)
    elif is_tape(head):
        yield Found(workspace.unblock(file), Kind.ISO)
    elif wide := _wide_encoding(head):
        kind = _kind(file, head.decode(wide, "ignore").encode())
        is_converted = any(kind is each for _, each in _TESTS if each is not Kind.MASTER)
        if is_converted:
            yield Found(workspace.as_utf8(file, wide), kind, wide[:6])
        else:
            yield Found(file, Kind.UNKNOWN if kind is Kind.MASTER else kind)
    else:
        yield Found(file, _kind(file, head))


def _head(file: File) -> bytes:
    with file.path.open("rb") as stream:
        return stream.read(_HEAD_SIZE)


def _kind(file: File, head: bytes) -> Kind:
    if len(head) < _HEAD_SIZE and not head.removeprefix(codecs.BOM_UTF8).strip(b" \t\r\n\x1a"):
        return Kind.EMPTY
    # A cross-reference file is only numbers: it is known by its name, as ISIS knows it.
    if file.name.lower().endswith(".xrf") and b"\0" in head and not is_master(head):
        return Kind.CROSS_REFERENCE
    for test, kind in _TESTS:
        if test(head):
            return kind
    if is_field_table(head):
        return Kind.FIELD_TABLE
    return Kind.TABLE if is_table(file.path) else Kind.UNKNOWN


def _wide_encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:40:2], head[1:40:2]
    if len(odd) == 20:
        if not any(odd) and all(even):
            return "utf-16-le"
        if not any(even) and all(odd):
            return "utf-16-be"
    return ""
