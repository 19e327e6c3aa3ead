from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _


class StaffSignInMiddleware(LoginRequiredMiddleware):
    """All of /staff/ needs a sign-in, except views marked `login_not_required`."""

    def process_view(
        self,
        request: HttpRequest,
        view_func: Callable[..., Any],
        view_args: Any,
        view_kwargs: Any,
    ) -> Any:
        if _is_staff_page(request):
            return super().process_view(request, view_func, view_args, view_kwargs)
        return None

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_from_script(request):
            # A script would follow a redirection and take the sign-in page for its answer.
            return HttpResponse(
                _("Your sign-in has expired."),
                status=401,
                content_type="text/plain; charset=utf-8",
                headers={"WWW-Authenticate": "Session"},
            )
        if request.method == "POST":
            # The address of a form's action may have no page to come back to.
            return redirect_to_login(_page_before(request))
        return super().handle_no_permission(request, view_func)

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # School computers are shared: the back button must not show a page after signing out.
        if _is_staff_page(request):
            add_never_cache_headers(response)
        return response


def _is_staff_page(request: HttpRequest) -> bool:
    return request.resolver_match is not None and request.resolver_match.namespace == "staff"


def is_from_script(request: HttpRequest) -> bool:
    """Browsers send Sec-Fetch-Mode only over HTTPS or to localhost; Accept tells elsewhere."""
    headers = request.headers
    if "HX-Request" in headers or "X-Requested-With" in headers:
        return True
    if mode := headers.get("Sec-Fetch-Mode"):
        return mode != "navigate"
    return "Referer" in headers and "text/html" not in headers.get("Accept", "text/html")


def _page_before(request: HttpRequest) -> str:
    try:
        before = urlsplit(request.headers.get("Referer", ""))
    except ValueError:
        return "/staff/"
    if not before.path.startswith("/staff/"):
        return "/staff/"
    return f"{before.path}?{before.query}" if before.query else before.path
