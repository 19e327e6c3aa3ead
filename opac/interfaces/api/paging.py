"""The part of a list that a request asks for, and the links to the parts around it."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse

from catalog.records.problems import ProblemError, gettext_noop
from opac.search.state import requery, text, whole_number

DEFAULT_LIMIT = 20
LARGEST_LIMIT = 100
_FARTHEST = 1_000_000


class Window(NamedTuple):
    offset: int
    limit: int

    @classmethod
    def from_request(cls, request: HttpRequest) -> "Window":
        limit = _number(request, "limit", DEFAULT_LIMIT, 0, LARGEST_LIMIT)
        page = _number(request, "page", 1, 1, _FARTHEST)
        return cls(_number(request, "offset", 0, 0, _FARTHEST) + (page - 1) * limit, limit)

    def link(self, request: HttpRequest, response: HttpResponse, reachable: int) -> HttpResponse:
        """In a header, so that the body stays what the command prints."""
        links = []
        if self.limit and self.offset:
            earlier = Window(max(self.offset - self.limit, 0), self.limit)
            links.append(f'<{earlier._address(request)}>; rel="prev"')
        if self.limit and (following := self.offset + self.limit) < reachable:
            links.append(f'<{Window(following, self.limit)._address(request)}>; rel="next"')
        if links:
            response["Link"] = ", ".join(links)
        return response

    def _address(self, request: HttpRequest) -> str:
        query = requery(request, page=None, offset=self.offset, limit=self.limit)
        return request.build_absolute_uri(query)


def check_number(request: HttpRequest, name: str, least: int, most: int) -> None:
    number = whole_number(request, name)
    if text(request, name) and (number is None or not least <= number <= most):
        message = gettext_noop("“%(name)s” must be a whole number from %(least)s to %(most)s.")
        raise ProblemError.of("bad-parameter", message, name=name, least=least, most=most)


def _number(request: HttpRequest, name: str, default: int, least: int, most: int) -> int:
    check_number(request, name, least, most)
    number = whole_number(request, name)
    return default if number is None else number
