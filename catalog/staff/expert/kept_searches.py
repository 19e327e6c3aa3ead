"""Saving and deleting searches, and clearing the history."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.actions import searches
from catalog.models import Organisation
from catalog.records.problems import ProblemError
from catalog.staff.access import organisation_for, signed_in
from catalog.staff.expert.searching import lasting_expression


def list_address(organisation: Organisation, parameters: QueryDict | None = None) -> str:
    query = parameters or {"mode": "isis"}
    return reverse("staff:records", args=[organisation.code], query=query)


@require_POST
def save(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    parameters = QueryDict("mode=isis", mutable=True)
    for name in ("q", "state", "sort"):
        parameters.setlist(name, list(filter(None, request.POST.getlist(name))))
    try:
        parameters["q"] = lasting_expression(request, organisation, parameters.get("q", ""))
        saved = searches.save_search(
            signed_in(request), organisation, request.POST.get("name", ""), parameters.urlencode()
        )
    except ProblemError as error:
        messages.error(request, error.problem.render(_))
    else:
        messages.success(request, _("The search “%(name)s” was saved.") % {"name": saved.name})
    return redirect(list_address(organisation, parameters))


@require_POST
def delete(request: HttpRequest, code: str, search_id: int) -> HttpResponse:
    organisation = organisation_for(request, code)
    saved = get_object_or_404(organisation.saved_searches, id=search_id)
    searches.delete_saved_search(signed_in(request), saved)
    messages.success(request, _("The search “%(name)s” was deleted.") % {"name": saved.name})
    # Its results are shown once more, so that one deleted by mistake can be saved again.
    return redirect(list_address(organisation, QueryDict(saved.parameters)))


@require_POST
def clear_history(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    searches.clear_history(signed_in(request), organisation)
    return redirect(list_address(organisation))
