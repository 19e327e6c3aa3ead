"""A record as it was edited here, beside the same record as its file now has it."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from catalog.actions.imports.resolve_conflicts import queue_settling_all, settle_held
from catalog.importing.differences import Difference, differences
from catalog.importing.held import arrived, held_entries
from catalog.models import CatalogRecord, ImportEntry
from catalog.models.formats import Formats
from catalog.models.people import Role
from catalog.staff.access import signed_in
from catalog.staff.imports.pages import import_for, to_job, wizard_page
from catalog.staff.records.posted import refusals_shown

_A_PAGE = 10


def compare(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    page = Paginator(held_entries(job), _A_PAGE).get_page(request.GET.get("page"))
    if not page.paginator.count:
        return redirect("staff:import", code, import_id)
    rows = CatalogRecord.objects.prefetch_related("items").in_bulk([e.record_id for e in page])
    formats = Formats()
    pairs = [(entry, rows[entry.record_id]) for entry in page if entry.record_id]
    compared = [(entry, row, _differences(entry, row, formats)) for entry, row in pairs]
    return wizard_page(request, "held", job.library, job=job, page=page, compared=compared)


@require_POST
def settle_one(request: HttpRequest, code: str, import_id: int, position: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    version = request.POST.get("version", "")[:9]
    with refusals_shown(request):
        seen = int(version) if version.isdecimal() else 0
        settle_held(signed_in(request), job, position, seen, "apply" in request.POST)
    return redirect("staff:import_held", code, import_id)


@require_POST
def settle_all(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    return to_job(queue_settling_all(signed_in(request), job, "apply" in request.POST))


def _differences(entry: ImportEntry, row: CatalogRecord, formats: Formats) -> list[Difference]:
    return differences(row.cataloguing_format(formats), row.native(formats), arrived(entry))
