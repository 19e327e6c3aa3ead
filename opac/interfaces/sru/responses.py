"""The parts of an answer that differ between SRU's versions."""

from lxml import etree

from catalog.protocols.cql.diagnostics import Diagnostic
from opac.interfaces.markup import Element, add, root
from opac.interfaces.sru.requests import SruRequest

_SRW = "http://www.loc.gov/zing/srw/"
_OASIS = "http://docs.oasis-open.org/ns/search-ws/"


def start_response(request: SruRequest, operation: str) -> Element:
    namespace = _SRW
    if request.version == "2.0":
        namespace = _OASIS + ("scan" if operation == "scan" else "sruResponse")
    response = root(namespace, f"{operation}Response")
    add(response, "version", request.version)
    return response


def add_record(parent: Element, request: SruRequest, schema: str, data: Element) -> Element:
    record = add(parent, "record")
    add(record, "recordSchema", schema)
    add(record, request.escaping_parameter, "string" if request.escapes_records else "xml")
    if request.escapes_records:
        add(record, "recordData", etree.tostring(data, encoding="unicode"))
    else:
        add(record, "recordData").append(data)
    return record


def diagnostic_element(request: SruRequest, diagnostic: Diagnostic) -> Element:
    namespace = f"{_OASIS}diagnostic" if request.version == "2.0" else f"{_SRW}diagnostic/"
    element = root(namespace, "diagnostic")
    add(element, "uri", diagnostic.uri)
    if diagnostic.details:
        add(element, "details", diagnostic.details)
    add(element, "message", diagnostic)
    return element
