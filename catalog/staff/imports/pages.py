"""What the wizard's views share."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.formats import number_format

from catalog.models import Import, Job, Organisation, Upload
from catalog.models.people import Role
from catalog.records.card import Card, make_card
from catalog.records.description import Description
from catalog.staff.access import library_for, organisation_for, staff_page

A_PAGE = 50


def upload_for(request: HttpRequest, code: str, upload_id: int) -> Upload:
    return get_object_or_404(organisation_for(request, code, Role.CATALOGUER).uploads, id=upload_id)


def import_for(request: HttpRequest, code: str, import_id: int, role: Role = Role.VIEWER) -> Import:
    return get_object_or_404(library_for(request, code, role).imports, id=import_id)


def wizard_page(
    request: HttpRequest, name: str, organisation: Organisation, /, **context: Any
) -> HttpResponse:
    return staff_page(request, f"staff/imports/{name}.html", organisation, "imports", context)


def to_upload(upload: Upload) -> HttpResponse:
    return redirect("staff:upload", upload.organisation.code, upload.pk)


def to_job(job: Job) -> HttpResponse:
    return redirect("staff:job", job.organisation.code, job.pk)


def cards_of(descriptions: Iterable[Description]) -> list[Card]:
    return [make_card(each) for each in descriptions]


def grouped(count: int) -> str:
    return number_format(count, force_grouping=True)
