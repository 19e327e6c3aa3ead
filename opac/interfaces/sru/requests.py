"""An SRU request, whether it came by GET, as a form, or in a SOAP envelope."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from django.http import HttpRequest
from lxml import etree

from catalog.protocols.cql.diagnostics import Diagnostic, Fault

VERSIONS = ("1.1", "1.2", "2.0")
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_LARGEST_ENVELOPE = 64_000
_MOST_DIGITS = 9
_SHARED_PARAMETERS = ("operation", "version", "httpAccept", "extraRequestData")
_REFUSED = {
    "stylesheet": Fault.STYLESHEETS_NOT_SUPPORTED,
    "recordXPath": Fault.XPATH_RETRIEVAL_UNSUPPORTED,
}


@dataclass(frozen=True, slots=True)
class SruRequest:
    http: HttpRequest
    parameters: dict[str, str]
    is_soap: bool = False

    @classmethod
    def read(cls, http: HttpRequest) -> SruRequest:
        if http.method == "POST" and http.content_type == "text/xml":
            return cls(http, _soap_parameters(http.body), is_soap=True)
        given = http.POST if http.method == "POST" else http.GET
        return cls(http, {name: given.getlist(name)[-1] for name in given})

    def get(self, name: str) -> str:
        return self.parameters.get(name, "").strip()

    @property
    def version(self) -> str:
        """That of the answer. 2.0 dropped both `version` and `operation`."""
        asked = self.get("version") or ("1.2" if self.get("operation") else "2.0")
        return asked if asked in VERSIONS else "1.2" if asked < "2" else "2.0"

    @property
    def operation(self) -> str:
        if named := self.get("operation"):
            return named
        if "scanClause" in self.parameters:
            return "scan"
        is_search = self.parameters.keys() & {"query", "queryType", "startRecord", "maximumRecords"}
        return "searchRetrieve" if is_search else "explain"

    @property
    def escaping_parameter(self) -> str:
        return "recordXMLEscaping" if self.version == "2.0" else "recordPacking"

    @property
    def escapes_records(self) -> bool:
        return self.get(self.escaping_parameter) == "string"

    def check(self, known: Collection[str]) -> None:
        if self.get("version") not in ("", *VERSIONS):
            raise Diagnostic(Fault.UNSUPPORTED_VERSION, VERSIONS[-1])
        for name, value in self.parameters.items():
            if value and name not in (*_SHARED_PARAMETERS, *known) and not name.startswith("x-"):
                raise Diagnostic(_REFUSED.get(name, Fault.UNSUPPORTED_PARAMETER), name)
        if (escaping := self.get(self.escaping_parameter)) not in ("", "xml", "string"):
            raise Diagnostic(Fault.UNSUPPORTED_RECORD_PACKING, escaping)

    def required(self, name: str) -> str:
        if not (value := self.get(name)):
            raise Diagnostic(Fault.MANDATORY_PARAMETER_NOT_SUPPLIED, name)
        return value

    def number(self, name: str, default: int, least: int) -> int:
        digits = self.get(name) or str(default)
        number = int(digits[: _MOST_DIGITS + 1]) if digits.isdecimal() else -1
        if number < least:
            raise Diagnostic(Fault.UNSUPPORTED_PARAMETER_VALUE, name)
        return number


def _soap_parameters(body: bytes) -> dict[str, str]:
    """YAZ, and so Koha, sends SOAP unless told otherwise."""
    unreadable = {"operation": "unreadable SOAP request"}
    if len(body) > _LARGEST_ENVELOPE:
        return unreadable
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    try:
        call = etree.fromstring(body, parser).find(f"{{{SOAP}}}Body/*")
    except etree.XMLSyntaxError:
        return unreadable
    if call is None:
        return unreadable
    name = etree.QName(call)
    implied = {"version": "2.0"} if "oasis-open" in (name.namespace or "") else {}
    given = {etree.QName(each).localname: each.text or "" for each in call.iterfind("*")}
    return {**implied, **given, "operation": name.localname.removesuffix("Request")}
