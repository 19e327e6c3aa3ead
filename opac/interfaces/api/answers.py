"""What every answer of the API shares: JSON, also for errors, readable from any site."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

import orjson
from django.core.exceptions import SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.views.decorators.csrf import csrf_exempt

from catalog.models.directory import one_directory
from catalog.records.problems import ProblemError
from opac.scope import UNKNOWN_PLACE

View = Callable[..., HttpResponse]
_METHODS = "GET, HEAD, OPTIONS"
_CORS = {"Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "Link, Retry-After"}
_PREFLIGHT = {
    "Allow": _METHODS,
    "Access-Control-Allow-Methods": _METHODS,
    "Access-Control-Allow-Headers": "*",
    "Access-Control-Max-Age": "86400",
}

logger = logging.getLogger(__name__)


def json_response(data: Any, status: int = 200) -> HttpResponse:
    return HttpResponse(orjson.dumps(data), content_type="application/json", status=status)


def error_response(status: int, code: str, message: str) -> HttpResponse:
    return _for_any_site(json_response({"error": {"code": code, "message": message}}, status))


def api_view(view: View) -> View:
    @wraps(view)
    def answered(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if request.method == "OPTIONS":
            return _for_any_site(HttpResponse(status=204, headers=_PREFLIGHT))
        if request.method not in ("GET", "HEAD"):
            refusal = error_response(405, "method-not-allowed", gettext("The API only reads."))
            refusal["Allow"] = _METHODS
            return refusal
        try:
            with one_directory():
                return _for_any_site(view(request, **kwargs))
        except ProblemError as error:
            status = 404 if error.problem.code == UNKNOWN_PLACE else 400
            return error_response(status, error.problem.code, error.problem.render(gettext))
        except Http404:
            return error_response(404, "not-found", gettext("There is nothing at this address."))
        except SuspiciousOperation:
            return error_response(400, "bad-request", gettext("The request could not be read."))
        except Exception:
            logger.exception("The API could not answer %s.", request.path)
            return error_response(500, "server-error", gettext("The server could not answer."))

    # Nothing is written, and a refused POST must be answered in JSON too.
    return csrf_exempt(answered)


def _for_any_site(response: HttpResponse) -> HttpResponse:
    for name, value in _CORS.items():
        response[name] = value
    return response
