"""The bin: deleted records, and the ways out of it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST

from catalog.actions.records.change_status import Move, move_records
from catalog.models import CatalogRecord, Organisation, Revision
from catalog.models.people import Role
from catalog.staff.access import authorise, organisation_for, signed_in, staff_page
from catalog.staff.records.posted import number_in
from catalog.staff.selection import ticked_ids

_PAGE_SIZE = 50


def show_bin(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    typed = request.GET.get("q", "").replace("\0", "").strip()
    deletions = Revision.objects.filter(record=OuterRef("pk"), replaced_at=OuterRef("deleted_at"))
    rows = (
        _binned(organisation)
        .select_related("library")
        .annotate(
            deleted_by=Subquery(deletions.values("replaced_by__username")[:1]),
            batch=Subquery(deletions.filter(batch__organisation=organisation).values("batch")[:1]),
        )
        .order_by("-deleted_at", "id")
    )
    if typed:
        rows = rows.filter(described__title_proper__icontains=typed)
    context = {
        "page": Paginator(rows, _PAGE_SIZE).get_page(request.GET.get("page")),
        "typed": typed,
    }
    return staff_page(request, "staff/records/bin.html", organisation, "records", context)


@require_POST
def change_binned(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code, Role.CATALOGUER)
    move = Move.DISCARD if request.POST.get("do") == Move.DISCARD else Move.BRING_BACK
    if batch_id := number_in(request.POST.get("batch")):
        move, rows = Move.BRING_BACK, deleted_together(organisation, batch_id)
    else:
        rows = _binned(organisation).filter(id__in=ticked_ids(request.POST.getlist("record")))
    if move == Move.DISCARD:
        authorise(request, organisation, Role.ADMINISTRATOR)
    ids = list(rows.values_list("id", flat=True))
    if not ids:
        messages.warning(request, gettext("No record is chosen."))
        return redirect("staff:bin", code)
    if move == Move.DISCARD and not request.POST.get("confirmed"):
        return staff_page(
            request, "staff/records/discard.html", organisation, "records", {"rows": rows}
        )
    batch, job = move_records(signed_in(request), organisation, ids, move)
    if job:
        return redirect("staff:job", code, job.pk)
    count = batch.revisions.count()
    if move == Move.DISCARD:
        done = ngettext("%(count)s record was removed.", "%(count)s records were removed.", count)
    else:
        done = ngettext("%(count)s record is back.", "%(count)s records are back.", count)
    messages.success(request, done % {"count": count})
    return redirect("staff:records" if batch_id else "staff:bin", code)


def deleted_together(organisation: Organisation, batch_id: int) -> QuerySet[CatalogRecord]:
    """Those that this batch sent to the bin and that have stayed there since."""
    return _binned(organisation).filter(
        revisions__batch=batch_id, revisions__replaced_at=F("deleted_at")
    )


def _binned(organisation: Organisation) -> QuerySet[CatalogRecord]:
    return CatalogRecord.objects.in_bin().filter(library__in=organisation.libraries())
