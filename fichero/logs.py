"""Log lines, with the secrets that addresses and error messages may carry taken out."""

import logging
import re
import time
from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

_SECRETS = re.compile(
    r"""
    (?<=/link/)[\w-]+                        # an invitation or password link
    | (?<=%2Flink%2F)[\w-]+                  # the same, as the page to come back to
    | (?<=://)[^/\s:@]*:[^/\s]*(?=@)         # a name and password in an address
    | (?<=password=)[^\s&]+
    | (?<=Failing\ row\ contains\ ).*        # PostgreSQL quoting a row
    | (?<=\(session_key\)=).*
    """,
    re.VERBOSE | re.IGNORECASE,
)

logger = logging.getLogger("fichero.requests")


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub("[hidden]", super().format(record))


def log_routine_work() -> None:
    """For background processes. A command keeps its standard error for what went wrong."""
    logging.getLogger("catalog").setLevel(logging.INFO)


def request_log(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Without the query: what a reader looks for is the reader's own business."""
    if not settings.LOG_REQUESTS:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        logger.info(
            "%s %s %s %s %.0f ms",
            request.META.get("REMOTE_ADDR", "-"),
            request.method,
            escape_uri_path(request.path),
            response.status_code,
            (time.monotonic() - started) * 1000,
        )
        return response

    return middleware
