"""Believes a reverse proxy about its client only if FICHERO_PROXIES names it."""

from collections.abc import Callable
from ipaddress import IPv4Address, IPv6Address

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from opac.rate_limit import parsed_address


def trusted_proxies(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Everything after this reads the client in REMOTE_ADDR and the scheme in `request.scheme`."""

    def middleware(request: HttpRequest) -> HttpResponse:
        hops = request.META.pop("HTTP_X_FORWARDED_FOR", "").split(",")
        scheme = request.META.pop("HTTP_X_FORWARDED_PROTO", "").rpartition(",")[2].strip()
        client = parsed_address(request.META.get("REMOTE_ADDR", ""))
        if _is_trusted(client):
            if scheme in ("http", "https"):
                request.META["wsgi.url_scheme"] = scheme
            # Each proxy appends its own client; whatever comes before a stranger is hearsay.
            while hops and _is_trusted(client) and (earlier := parsed_address(hops.pop())):
                client = earlier
            request.META["REMOTE_ADDR"] = str(client)
        return get_response(request)

    return middleware


def _is_trusted(address: IPv4Address | IPv6Address | None) -> bool:
    return address is not None and any(address in each for each in settings.TRUSTED_PROXIES)
