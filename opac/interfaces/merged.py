from django.http import Http404, HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.urls import reverse
from django.utils.cache import add_never_cache_headers

from catalog.titles.public import merged_into


def redirect_if_merged(request: HttpRequest, title_id: int, route: str, *args: str) -> HttpResponse:
    """To the same route of the title that took this one's records; not found if there is none."""
    successor = merged_into(title_id)
    if successor is None:
        raise Http404
    query = f"?{request.GET.urlencode()}" if request.GET else ""
    response = HttpResponsePermanentRedirect(reverse(route, args=[successor, *args]) + query)
    # A merge can be undone.
    add_never_cache_headers(response)
    return response
