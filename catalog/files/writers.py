"""Chooses a writer by name, and holds those of the text containers."""

from collections.abc import Callable

import orjson
from lxml import etree

from catalog.files.encodings.charsets import IBERMARC, ISO5426, MARC8, UTF8, clean, encoding_named
from catalog.files.iso2709.writers import (
    IbermarcWriter,
    IsisIsoWriter,
    Marc21Writer,
    UnimarcWriter,
    unwritable_tag,
)
from catalog.files.marc.marc_json import record_to_json
from catalog.files.marc.marcmaker import record_to_lines
from catalog.files.marc.marcxml import NAMESPACE, record_to_element
from catalog.files.writer import Writer, Written
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Field, Record


class MarcXmlWriter(Writer):
    def start(self) -> bytes:
        declaration = '<?xml version="1.0" encoding="UTF-8"?>'
        return f'{declaration}\n<collection xmlns="{NAMESPACE}">\n'.encode()

    def write(self, record: Record) -> Written:
        problems: list[Problem] = []
        element = record_to_element(record, problems)
        return Written(etree.tostring(element, encoding="unicode").encode() + b"\n", problems)

    def finish(self) -> bytes:
        return b"</collection>\n"


class MarcMakerWriter(Writer):
    def write(self, record: Record) -> Written:
        unfit = {tag for tag, _ in record.fields if len(tag) != 3 or not tag.isalnum()}
        lines = record_to_lines(record.with_fields(f for f in record.fields if f.tag not in unfit))
        text = clean("\r\n".join([*lines, "", ""]))
        return Written(text.encode(), [unwritable_tag(tag) for tag in sorted(unfit)])


class MarcJsonWriter(Writer):
    """An array with one record a line."""

    def __init__(self) -> None:
        self._separator = b"\n"

    def start(self) -> bytes:
        self._separator = b"\n"
        return b"["

    def write(self, record: Record) -> Written:
        problems: list[Problem] = []
        cleaned = record.with_fields(Field(tag, clean(value)) for tag, value in record.fields)
        data = self._separator + orjson.dumps(record_to_json(cleaned, problems))
        self._separator = b",\n"
        return Written(data, problems)

    def finish(self) -> bytes:
        return b"\n]\n"


_FIXED_ENCODING: dict[str, tuple[Callable[[], Writer], str]] = {
    "marc21": (Marc21Writer, UTF8),
    "marcxml": (MarcXmlWriter, UTF8),
    "mrk": (MarcMakerWriter, UTF8),
    "marc-json": (MarcJsonWriter, UTF8),
    "unimarc": (UnimarcWriter, UTF8),
    "ibermarc": (IbermarcWriter, IBERMARC),
}
_CODE_PAGES = {"isis-iso": "cp1252", "aguapey": "cp850"}  # unless another is chosen
WRITER_NAMES = (*_FIXED_ENCODING, *_CODE_PAGES)


def make_writer(name: str, encoding: str | None = None, line_end: bytes = b"\r\n") -> Writer:
    """Only ISIS files offer these choices. Raises ProblemError for what cannot be done."""
    if name not in WRITER_NAMES:
        message = gettext_noop("Unknown kind of file “%(name)s”. Choose one of: %(names)s.")
        raise ProblemError.of("unknown-writer", message, name=name, names=", ".join(WRITER_NAMES))
    chosen = encoding_named(encoding) if encoding else ""
    if name in _FIXED_ENCODING:
        writer, own_encoding = _FIXED_ENCODING[name]
        if chosen in ("", own_encoding):
            return writer()
    elif chosen not in (MARC8, IBERMARC, ISO5426) and not chosen.startswith(("utf-16", "utf-32")):
        return IsisIsoWriter(chosen or _CODE_PAGES[name], line_end)
    message = gettext_noop("A file of kind %(name)s cannot be written in %(encoding)s.")
    raise ProblemError.of("unwritable-encoding", message, name=name, encoding=chosen)
