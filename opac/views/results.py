from dataclasses import replace
from math import ceil
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from catalog.records.problems import ProblemError
from catalog.search.paging import DEEPEST_HIT
from catalog.search.titles import Found, search_titles
from opac.lists.entries import Entry, load_entries, with_whereabouts
from opac.pages import public_page, render_page
from opac.search.alternatives import respelled, wider_searches
from opac.search.chips import chips_of
from opac.search.facet_panel import facet_panel, facets_to_count, with_alternatives
from opac.search.highlighting import Marker
from opac.search.histogram import histogram_of
from opac.search.state import PAGE_SIZE, SearchState

_LIBRARIES_NAMED = 2
_HEADINGS_COUNTED = 7  # one more than the panel shows
_SORTS = {
    "relevance": _("Best match"),
    "title": _("Title"),
    "author": _("Author"),
    "year": _("Year, latest first"),
    "newest": _("Newly added"),
    "call_number": _("Call number"),
}


@public_page
def results(request: HttpRequest) -> HttpResponse:
    return results_page(request, SearchState.from_request(request))


def results_page(request: HttpRequest, state: SearchState) -> HttpResponse:
    try:
        search = replace(
            state.search(), facets=facets_to_count(state), facet_size=_HEADINGS_COUNTED
        )
        found = search_titles(search)
    except ProblemError as error:
        context = {"state": state, "problem": error.problem}
        return render_page(request, "opac/refused.jinja", state.within, context, status=400)
    last_page = max(ceil(found.total / PAGE_SIZE), 1)
    if state.page > last_page:
        return HttpResponseRedirect(state.changed(page=last_page).url())
    context = {"state": state, "total": found.total, "chips": chips_of(state)}
    if found.total:
        context |= _hits(state, found, Marker.of(search.query)) | _facets(state, found)
    else:
        context |= {"respelled": respelled(state), "wider": wider_searches(state)}
    return render_page(request, "opac/results.jinja", state.within, context)


def _hits(state: SearchState, found: Found, marker: Marker) -> dict[str, Any]:
    entries = with_whereabouts(load_entries(found.title_ids, state.within), _LIBRARIES_NAMED)
    paginator = Paginator(range(min(found.total, DEEPEST_HIT)), PAGE_SIZE)
    numbers = paginator.get_elided_page_range(state.page, on_each_side=1, on_ends=1)
    page = paginator.page(state.page)
    return {
        "rows": [(entry, _excerpt(entry, marker)) for entry in entries],
        "marker": marker,
        "page": page,
        "page_links": [
            (each, state.changed(page=each).url() if isinstance(each, int) else "")
            for each in numbers
        ],
        "previous_url": page.has_previous() and state.changed(page=state.page - 1).url(),
        "next_url": page.has_next() and state.changed(page=state.page + 1).url(),
        "sorts": _SORTS.items(),
        "unsorted_params": state.changed(sort="relevance").params(),
        "network_url": state.changed(within=None).url(),
    }


def _facets(state: SearchState, found: Found) -> dict[str, Any]:
    counts = with_alternatives(state, found.facets)
    return {"facets": facet_panel(state, counts), "histogram": histogram_of(state, counts["year"])}


def _excerpt(entry: Entry, marker: Marker) -> str:
    shown = " ".join((entry.title, entry.authors, entry.publication, entry.description.source))
    return marker.excerpt(entry.description, shown)
