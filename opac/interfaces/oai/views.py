from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from opac.interfaces.markup import XSI, add, locate_schema, root, timestamp, xml_response
from opac.interfaces.oai.arguments import OaiError, checked
from opac.interfaces.oai.clock import response_date
from opac.interfaces.oai.verbs import VERBS

_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def oai(request: HttpRequest) -> HttpResponse:
    document = locate_schema(root(_NAMESPACE, "OAI-PMH", xsi=XSI), f"{_NAMESPACE}OAI-PMH.xsd")
    add(document, "responseDate", timestamp(response_date()))
    base_url = request.build_absolute_uri(request.path)
    try:
        arguments = checked(request.POST if request.method == "POST" else request.GET)
    except OaiError as error:
        # Arguments that failed their check may not be repeated in the answer.
        add(document, "request", base_url)
        add(document, "error", error, {"code": error.code})
        return xml_response(document)
    add(document, "request", base_url, arguments)
    answer = add(document, arguments["verb"])
    try:
        VERBS[arguments["verb"]](answer, request, arguments)
    except OaiError as error:
        document.remove(answer)
        add(document, "error", error, {"code": error.code})
    return xml_response(document)
