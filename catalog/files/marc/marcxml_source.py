"""MARCXML files. Each record is parsed alone, so a broken one cannot stop the others."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from catalog.files.encodings.charsets import UTF8, encoding_named
from catalog.files.encodings.decoder import Decoded, Decoder
from catalog.files.iso2709.directory import cut_off
from catalog.files.marc.marcxml import NOT_IN_XML, record_from_element
from catalog.files.pieces import pieces
from catalog.files.reading import FileSource, RawRecord
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_OPAQUE = rb"(?P<skip>!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z))"
_START = re.compile(rb"<(?:%s|%srecord(?=[\s>]))" % (_OPAQUE, _PREFIX), re.S | re.I)
_END = re.compile(rb"<(?:%s|/%srecord\s*>)" % (_OPAQUE, _PREFIX), re.S | re.I)
_MARC_ELEMENT = re.compile(rb"<%s(?:leader|controlfield|datafield)[\s>]" % _PREFIX, re.I)
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.S)
# SRU may send each record as escaped text.
_PACKED = re.compile(rb"<%srecordData>\s*(&lt;[^<]*)" % _PREFIX)
_ESCAPED = {b"&lt;": b"<", b"&gt;": b">", b"&quot;": b'"', b"&apos;": b"'", b"&amp;": b"&"}
_DECLARATION = re.compile(rb"""<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]+)""")
_USED_PREFIX = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,39}):[A-Za-z_]")
_AMPERSAND = re.compile(r"&(#[0-9]{1,7};|#x[0-9A-Fa-f]{1,6};|\w{1,32};)?")
_DETECTED_ANYWAY = (UTF8, "ascii", "iso8859-1", "cp1252")
_HEAD_SIZE = 1 << 16


def is_xml(head: bytes) -> bool:
    return re.match(rb"(?:\xef\xbb\xbf)?\s*<[?!\w]", head) is not None


def is_marcxml(head: bytes) -> bool:
    signs = (b"MARC21/slim", b"marcxchange", b"<!ENTITY", b"<OAI-PMH", b"searchRetrieveResponse")
    return is_xml(head) and (any(each in head for each in signs) or _holds_marc(head))


class MarcXmlSource(FileSource):
    container = "marcxml"
    syntax = "marc"
    _start, _end, _field = _START, _END, _MARC_ELEMENT

    def _read(self, element: etree._Element) -> Record:
        return record_from_element(element)

    def _make_decoder(self, samples: list[bytes], chosen: str | None) -> Decoder:
        return Decoder(samples, chosen=chosen or _declared_encoding(self.path), declared=UTF8)

    def _raw_records(self) -> Iterator[RawRecord]:
        for raw in pieces(self.path, self._start):
            if raw.offset <= len(b"\xef\xbb\xbf") and b"<!ENTITY" in raw.raw:
                message = gettext_noop("The XML declares entities, which are not accepted.")
                raise ProblemError.of("xml-entities", message)
            text = raw.raw
            if b"recordData>" in text and (packed := _PACKED.search(text)):
                text = re.sub(b"|".join(_ESCAPED), lambda found: _ESCAPED[found[0]], packed[1])
                text = re.sub(rb"^<\?xml[^>]*>", b"", text)
            if not raw.problems and not _holds_marc(text, self._field):
                continue  # a wrapper, such as OAI-PMH's own `record`
            ends = (found.end() for found in self._end.finditer(text) if found.lastgroup != "skip")
            end = next(ends, 0)
            raw.values = [text[:end]]
            if not end and not raw.problems:
                raw.problems.append(cut_off().problem)
            yield raw
            if end and _holds_marc(text[end:], self._field):
                yield RawRecord(raw.offset + end, text[end:], problems=[_stray_fields()])

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        text = decoded.texts[0]
        try:
            return self._read(_parse(text))
        except (etree.XMLSyntaxError, ValueError):
            mended = NOT_IN_XML.sub(" ", with_mended_ampersands(text))
        try:
            element = _parse(mended)
        except (etree.XMLSyntaxError, ValueError) as error:
            message = gettext_noop("The record is not well-formed XML: %(cause)s")
            cause = str(error).partition(", line ")[0].strip()
            raise ProblemError.of("bad-xml", message, cause=cause) from error
        message = gettext_noop("Characters that XML does not allow there were mended.")
        raw.problems.append(Problem("mended-xml", message))
        return self._read(element)


def _holds_marc(text: bytes, field: re.Pattern[bytes] = _MARC_ELEMENT) -> bool:
    return field.search(_COMMENT.sub(b"", text) if b"<!--" in text else text) is not None


def _parse(text: str) -> etree._Element:
    """Prefixes were declared on elements that are no longer here; any namespace will do."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        return _parse_within(text, set(_USED_PREFIX.findall(text[:300])), parser)
    except etree.XMLSyntaxError:
        return _parse_within(text, set(_USED_PREFIX.findall(text)), parser)


def _parse_within(text: str, prefixes: set[str], parser: etree.XMLParser) -> etree._Element:
    declared = "".join(f' xmlns:{each}="urn:x"' for each in prefixes - {"xml", "xmlns"})
    return etree.fromstring(f"<all{declared}>{text}</all>".encode(), parser)[0]


def with_mended_ampersands(text: str) -> str:
    return _AMPERSAND.sub(_mended_ampersand, text)


def _mended_ampersand(found: re.Match[str]) -> str:
    """HTML's named characters are resolved; any other stray `&` is taken literally."""
    character = html.unescape(found[0])
    return html.escape(character or " ")


def _stray_fields() -> Problem:
    message = gettext_noop("These fields lie outside any record.")
    return Problem("fields-outside-record", message, blocking=True)


def _declared_encoding(path: Path) -> str | None:
    """Only an uncommon one: editors change the common ones and leave the declaration as it was."""
    with path.open("rb") as stream:
        found = _DECLARATION.search(stream.read(_HEAD_SIZE))
    try:
        name = encoding_named(found[1].decode()) if found else UTF8
    except ProblemError:
        return None
    return None if name in _DETECTED_ANYWAY or name.startswith("utf-") else name
