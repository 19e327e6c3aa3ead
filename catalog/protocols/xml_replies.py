"""Reads the XML that SRU and OAI-PMH servers send."""

import re

from lxml import etree

from catalog.files.encodings.charsets import clean, decode_utf8_with
from catalog.files.marc.marcxml import record_from_element
from catalog.protocols.failures import garbled
from catalog.protocols.web import Reply
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, Record

Element = etree._Element

_CONTROL_CHARACTER = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    r"|&#0*(?:[0-8]|1[124-9]|2[0-9]|3[01]);|&#x0*(?:[0-8bcef]|1[0-9a-f]);",
    re.IGNORECASE,
)
_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml[^>]*>")


def root_of(reply: Reply, name: str, protocol: str) -> Element:
    """Some servers send a protocol's own errors under an HTTP error, so the body comes first."""
    try:
        root = parse(reply.body, protocol)
        if etree.QName(root).localname != name:
            raise garbled(protocol)
    except ProblemError:
        if reply.status >= 300:
            raise reply.failure() from None
        raise
    return root


def parse(data: bytes, protocol: str) -> Element:
    """libxml2 itself refuses elements nested more than 256 deep."""
    root = _well_formed(data)
    if root is None:
        if b"<!ENTITY" in data:
            raise _declares_entities()
        root = _well_formed(_mended(data))
    if root is None:
        raise garbled(protocol)
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():  # type: ignore[attr-defined]
        raise _declares_entities()
    return root


def text_at(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def marc_within(wrapper: Element) -> Record:
    """Raises ProblemError unless the element holds a MARCXML record."""
    element = wrapper.find(".//{*}record")
    record = Record() if element is None else record_from_element(element)
    if not record.fields:
        raise not_marc()
    return record.with_fields(Field(tag, clean(value)) for tag, value in record.fields)


def not_marc() -> ProblemError:
    return ProblemError.of(
        "not-marc", gettext_noop("The server sent a record that is not MARC 21.")
    )


def _well_formed(data: bytes) -> Element | None:
    parser = etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True
    )
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        return None


def _mended(data: bytes) -> bytes:
    """Catalogues let old records' control characters and Latin-1 bytes into their XML."""
    text = _DECLARATION.sub("", decode_utf8_with(data, "cp1252"))
    return _CONTROL_CHARACTER.sub(" ", text).encode()


def _declares_entities() -> ProblemError:
    message = gettext_noop("The XML declares entities, which are not accepted.")
    return ProblemError.of("xml-entities", message)
