from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers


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

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # School computers are shared: the back button must not show a page after signing out.
        if _is_staff_page(request):
            add_never_cache_headers(response)
        return response


def _is_staff_page(request: HttpRequest) -> bool:
    return request.resolver_match is not None and request.resolver_match.namespace == "staff"
