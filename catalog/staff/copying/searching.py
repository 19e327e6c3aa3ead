"""The search form, and its results as they arrive."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from catalog.actions.copying.search import start_search
from catalog.actions.network_role import administers_network
from catalog.exchange import servers
from catalog.exchange.own_network import search_network
from catalog.models import CopyAnswer, CopySearch, Organisation
from catalog.models.people import Role
from catalog.protocols.criteria import POINTS
from catalog.protocols.failures import too_slow
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Description
from catalog.staff.access import library_for, signed_in, staff_page
from catalog.staff.copying.search_form import SearchForm

# After this much past the deadline, the process that was asking is taken to have died.
_GRACE = 5


@dataclass(frozen=True, slots=True)
class ShownAnswer:
    answer: CopyAnswer
    is_awaited: bool
    problems: list[dict[str, Any]]
    descriptions: list[Description]


def new_search(request: HttpRequest, code: str) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    if request.method != "POST":
        typed = {point: request.GET.get(point, "") for point in POINTS}
        return _page(request, library, SearchForm(initial=typed), {})
    form = SearchForm(request.POST)
    if not form.is_valid():
        return _page(request, library, form, {})
    chosen = [server.pk for server in form.cleaned_data["servers"]]
    search = start_search(signed_in(request), library, form.criteria(), chosen)
    return redirect("staff:copy_results", code, search.pk)


def results(request: HttpRequest, code: str, search_id: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    search = get_object_or_404(library.copy_searches, id=search_id)
    answers = list(search.answers.select_related("server").order_by("server__name", "id"))
    form = SearchForm(initial={**search.criteria, "servers": [each.server_id for each in answers]})
    total, hits = search_network(search.criteria)
    shown = [_shown(search, each) for each in answers]
    context = {"search": search, "total": total, "hits": hits, "answers": shown}
    return _page(request, library, form, context)


def one_answer(request: HttpRequest, code: str, answer_id: int) -> HttpResponse:
    """Polled by the results page. It leaves an answer that is still awaited as it is."""
    library = library_for(request, code, Role.CATALOGUER)
    answer = answer_for(library, answer_id)
    shown = _shown(answer.search, answer)
    if shown.is_awaited:
        return HttpResponse(status=204)
    return render(request, "staff/copying/answer.html", {"organisation": library, "shown": shown})


def answer_for(library: Organisation, answer_id: int) -> CopyAnswer:
    answers = CopyAnswer.objects.select_related("search", "server")
    return get_object_or_404(answers, id=answer_id, search__library=library)


def _shown(search: CopySearch, answer: CopyAnswer) -> ShownAnswer:
    if answer.has_arrived:
        descriptions = [describe(Crosswalked(each)) for each in answer.records()]
        return ShownAnswer(answer, False, answer.problems, descriptions)
    limit = servers.SECONDS_A_SEARCH
    if timezone.now() < search.started_at + timedelta(seconds=limit + _GRACE):
        return ShownAnswer(answer, True, [], [])
    return ShownAnswer(answer, False, [too_slow(limit).problem.to_json()], [])


def _page(
    request: HttpRequest, library: Organisation, form: SearchForm, context: dict[str, Any]
) -> HttpResponse:
    frame = {"form": form, "may_define": administers_network(signed_in(request))}
    return staff_page(request, "staff/copying/search.html", library, "new_record", frame | context)
