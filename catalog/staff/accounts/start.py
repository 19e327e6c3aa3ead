"""The first page after signing in, where a person chooses where to work."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.actions.permissions import organisations_for, role_on
from catalog.models import Organisation
from catalog.models.people import Role
from catalog.records.text import folded_phrase, sort_key
from catalog.staff.access import organisation_for, signed_in
from catalog.staff.navigation import tabs_for

Kind = Organisation.Kind
_PAGE = 60
_WORTH_A_FILTER = 12


def start(request: HttpRequest) -> HttpResponse:
    reached = organisations_for(signed_in(request), Role.VIEWER).select_related("parent")
    places = list(reached)
    if len(places) == 1 and (address := _first_page(request, places[0])):
        return redirect(address)
    found = matching(places, request.GET.get("q", ""))
    context = {
        "page": Paginator(found, _PAGE).get_page(request.GET.get("page")),
        "has_places": bool(places),
        "has_filter": len(places) > _WORTH_A_FILTER,
    }
    return render(request, "staff/accounts/start.html", context)


def enter(request: HttpRequest, code: str) -> HttpResponse:
    return redirect(_first_page(request, organisation_for(request, code)) or "staff:start")


def matching(places: list[Organisation], typed: str) -> list[Organisation]:
    """Those with every typed word in their name or code: network, districts, then libraries."""
    words = folded_phrase(typed[:200]).split()
    found = [
        each
        for each in places
        if all(word in folded_phrase(f"{each.name} {each.code}") for word in words)
    ]
    return sorted(found, key=lambda each: (Kind.values.index(each.kind), sort_key(each.name)))


def _first_page(request: HttpRequest, organisation: Organisation) -> str:
    role = role_on(signed_in(request), organisation) or Role.VIEWER
    if role == Role.ADMINISTRATOR and not organisation.libraries().exists():
        return reverse("staff:organisations", args=[organisation.code])
    tabs = tabs_for(organisation, role)
    return tabs[0].url if tabs else ""
