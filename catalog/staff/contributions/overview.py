from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse

from catalog.models import CatalogRecord, Import
from catalog.staff.access import organisation_for, staff_page
from catalog.staff.imports.pages import A_PAGE


def contributions(request: HttpRequest, code: str) -> HttpResponse:
    organisation = organisation_for(request, code)
    libraries = organisation.libraries().select_related("parent").order_by("name", "id")
    page = Paginator(libraries, A_PAGE).get_page(request.GET.get("page"))
    ids = [each.pk for each in page]
    records = CatalogRecord.objects.live().filter(library__in=ids)
    counts = dict(records.values_list("library").annotate(Count("id")))
    imports = Import.objects.filter(library__in=ids).exclude(state=Import.State.UNDONE)
    latest = {
        each.library_id: each for each in imports.order_by("library", "-id").distinct("library")
    }
    context = {
        "page": page,
        "rows": [(each, counts.get(each.pk, 0), latest.get(each.pk)) for each in page],
    }
    return staff_page(
        request, "staff/contributions/overview.html", organisation, "imports", context
    )
