"""The dictionary of terms, and the expression that is built by clicking them."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from catalog.formats.base import Format
from catalog.models import CatalogRecord
from catalog.models.formats import Formats
from catalog.search.dictionary import Term, browse_terms
from catalog.search.isis.parser import written_as_term
from catalog.staff.access import organisation_for, staff_page
from catalog.staff.expert.kept_searches import list_address

_OPERATORS = {
    "+": _("or"),
    "*": _("and"),
    "^": _("and not"),
    "(G)": _("in the same field"),
    "(F)": _("in the same occurrence"),
}


def show_dictionary(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    asked = request.GET
    operator = asked["operator"] if asked.get("operator") in _OPERATORS else "+"
    expression = _extended(asked.get("q", ""), str(operator), asked.get("add", ""))
    if "search" in asked:
        parameters = QueryDict("mode=isis", mutable=True)
        parameters["q"] = expression
        return redirect(list_address(organisation, parameters))

    libraries = list(organisation.libraries().values_list("id", flat=True))
    fields = _indexed_fields(libraries)
    tag = asked.get("tag", "")
    tag = tag if any(tag in labels for labels in fields.values()) else ""
    start = asked.get("before") or asked.get("from") or asked.get("start", "")
    found = browse_terms(libraries, start, tag, backwards=bool(asked.get("before")))
    if asked.get("before"):
        found = found if found.terms or found.previous else browse_terms(libraries, "", tag)
        start = found.terms[0].key if found.terms else start
    context = {
        "expression": expression,
        "operator": operator,
        "operators": _OPERATORS,
        "fields": fields,
        "tag": tag,
        "start": start,
        "found": found,
        "rows": [_row(term, tag) for term in found.terms],
    }
    return staff_page(request, "staff/expert/dictionary.html", organisation, "records", context)


def _extended(expression: str, operator: str, term: str) -> str:
    """static/js/expert.js does the same without leaving the page."""
    expression = expression.strip()
    if not (term and expression):
        return expression or term
    awaits_term = expression.upper().endswith((*_OPERATORS, "(", " .", " $"))
    return f"{expression} {term}" if awaits_term else f"{expression} {operator} {term}"


def _row(term: Term, tag: str) -> dict[str, Any]:
    qualifier = f"/({int(tag)})" if tag else ""
    return {
        "key": term.key,
        "records": term.records,
        "tags": ", ".join(each.lstrip("0") for each in term.tags),
        "written": written_as_term(term.key) + qualifier,
    }


def _indexed_fields(library_ids: list[int]) -> dict[str, dict[str, str]]:
    """The labels of the indexed tags, for each format that these libraries use."""
    records = CatalogRecord.objects.live().filter(library__in=library_ids)
    formats = Formats()
    used: dict[Format, None] = dict.fromkeys(
        formats.get(*key)
        for key in records.values_list("library", "format", "local_format").distinct()
    )
    fields: dict[str, dict[str, str]] = {}
    for format_ in used:
        fields.setdefault(format_.name, {}).update(
            (tag, f"{int(tag)} {defined.label}")
            for tag, defined in format_.definition.fields.items()
            if defined.index and tag.isdecimal()
        )
    return dict(sorted(fields.items()))
