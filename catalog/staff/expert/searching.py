"""Reads a staff member's ISIS expression against their history, and adds it to that history."""

from django.http import HttpRequest

from catalog.actions.searches import remember_search
from catalog.models import Organisation, PastSearch
from catalog.records.problems import ProblemError
from catalog.search.isis import parse_isis, spelled_out
from catalog.search.query.tree import Everything, Node
from catalog.search.records import RecordSearch, search_records
from catalog.staff.access import signed_in


def expert_query(request: HttpRequest, organisation: Organisation, typed: str) -> Node:
    """Raises ProblemError if the expression cannot be read."""
    if not typed.strip():
        return Everything()
    history = _history(request, organisation)
    query, expression = parse_isis(typed, history=history.get), spelled_out(typed, history.get)
    if "page" not in request.GET or expression not in history.values():
        records = _count(organisation, query)
        remember_search(signed_in(request), organisation, typed.strip(), expression, records)
    return query


def lasting_expression(request: HttpRequest, organisation: Organisation, typed: str) -> str:
    """The expression in a form that means the same to anyone, at any time."""
    return spelled_out(typed, _history(request, organisation).get)


def _history(request: HttpRequest, organisation: Organisation) -> dict[int, str]:
    own = PastSearch.objects.filter(person=signed_in(request), organisation=organisation)
    return dict(own.values_list("number", "expression"))


def _count(organisation: Organisation, query: Node) -> int | None:
    libraries = list(organisation.libraries().values_list("id", flat=True))
    try:
        return search_records(RecordSearch(libraries, query), limit=0).total
    except ProblemError:  # too broad by itself, but it can still be narrowed as `#n * TERM`
        return None
