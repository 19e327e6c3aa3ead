from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def content_security_policy(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """No inline script or style, and nothing from another host."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def panics_as_errors(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """tantivy may panic on a damaged file. That is no Exception, so Django would show no page."""

    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            return get_response(request)
        except BaseException as error:
            # The class lives in no module that can be imported.
            if type(error).__name__ == "PanicException":
                raise RuntimeError("The search index could not be read.") from error
            raise

    return middleware
