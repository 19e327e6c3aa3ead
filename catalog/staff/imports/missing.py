"""The records that a full resend lacks."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from catalog.actions.imports.withdraw_missing import queue_bringing_back, queue_withdrawal
from catalog.importing.missing import missing_records
from catalog.models.people import Role
from catalog.staff.access import signed_in
from catalog.staff.imports.pages import A_PAGE, import_for, to_job, wizard_page


def list_missing(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    if request.method == "POST":
        ticked = [int(each[:18]) for each in request.POST.getlist("record") if each.isdecimal()]
        if "all" in request.POST:
            return to_job(queue_withdrawal(signed_in(request), job))
        if ticked:
            return to_job(queue_withdrawal(signed_in(request), job, ticked))
        messages.warning(request, gettext("Tick the records to withdraw first."))
    page = Paginator(missing_records(job).order_by("id"), A_PAGE).get_page(request.GET.get("page"))
    if not page.paginator.count:
        return redirect("staff:import", code, import_id)
    is_partial = page.paginator.count > job.read
    return wizard_page(request, "missing", job.library, job=job, page=page, is_partial=is_partial)


@require_POST
def bring_back(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    return to_job(queue_bringing_back(signed_in(request), job))
