from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext

from catalog.records.problems import gettext_noop
from catalog.search.suggestions import suggest
from opac.pages import public_page
from opac.scope import place_named, url_within
from opac.search.state import text

_KINDS = {
    "title": gettext_noop("Title"),
    "author": gettext_noop("Author"),
    "subject": gettext_noop("Subject"),
}
_LONGEST_TEXT = 100


@public_page
def suggestions(request: HttpRequest) -> HttpResponse:
    place, typed = place_named(text(request, "within")), text(request, "q")
    found = suggest(typed, place) if len(typed) <= _LONGEST_TEXT else []
    offered = [
        {
            "text": each.text,
            "kind": gettext(_KINDS[each.kind]),
            "url": url_within(
                place, "search", **{"q" if each.kind == "title" else each.kind: each.text}
            ),
        }
        for each in found
    ]
    response = JsonResponse({"suggestions": offered})
    patch_cache_control(response, private=True, max_age=30)
    return response
