"""Runs the action behind a form, and puts its refusal where the person will look."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from catalog.models import CatalogRecord
from catalog.records.problems import ProblemError
from catalog.staff.access import staff_page
from catalog.staff.records.history import changes_since
from catalog.staff.records.posted import version_seen


@contextmanager
def refusals_in(form: forms.Form) -> Iterator[None]:
    try:
        yield
    except ProblemError as error:
        subject = error.problem.code.partition("-")[0]
        form.add_error(subject if subject in form.fields else None, error.problem.render(gettext))


def is_stale(request: HttpRequest, row: CatalogRecord) -> bool:
    return request.method == "POST" and version_seen(request) != row.version


def form_page(
    request: HttpRequest, template: str, row: CatalogRecord, context: dict[str, Any]
) -> HttpResponse:
    """`row` is the version that the form is built on. After a conflict, it shows what changed."""
    frame: dict[str, Any] = {"row": row}
    if stale := is_stale(request, row):
        frame |= {"is_conflict": True, "difference": changes_since(row, version_seen(request))}
    status = 409 if stale else 200
    return staff_page(request, template, row.library, "items", frame | context, status)
