from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods
from lxml import etree

from catalog.models import Organisation
from catalog.protocols.cql.diagnostics import Diagnostic, Fault
from catalog.records.problems import ProblemError
from opac.interfaces.markup import add, xml_response
from opac.interfaces.sru.explain import explain
from opac.interfaces.sru.requests import SOAP, SruRequest
from opac.interfaces.sru.responses import diagnostic_element, start_response
from opac.interfaces.sru.scan import scan
from opac.interfaces.sru.search_retrieve import search_retrieve
from opac.scope import place_named

_OPERATIONS = {"explain": explain, "searchRetrieve": search_retrieve, "scan": scan}


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def sru(http: HttpRequest, code: str = "") -> HttpResponse:
    """The whole network or, as a database of its own, one district or library."""
    request = SruRequest.read(http)
    operation = request.operation if request.operation in _OPERATIONS else "explain"
    response = start_response(request, operation)
    try:
        _OPERATIONS[operation](response, request, _database(code))
    except Diagnostic as diagnostic:
        if operation == "searchRetrieve" and response.find("{*}numberOfRecords") is None:
            add(response, "numberOfRecords", 0)
        add(response, "diagnostics").append(diagnostic_element(request, diagnostic))
    if not request.is_soap:
        return xml_response(response)
    envelope = etree.Element(f"{{{SOAP}}}Envelope", nsmap={"soap": SOAP})
    add(envelope, "Body").append(response)
    return xml_response(envelope)


def _database(code: str) -> Organisation | None:
    try:
        return place_named(code)
    except ProblemError:
        raise Diagnostic(Fault.DATABASE_DOES_NOT_EXIST, code) from None
