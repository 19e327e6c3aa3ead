"""Changes the library that each code of a combined file goes to."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.actions.imports.preview_upload import change_choices
from catalog.importing.destinations import destinations_of
from catalog.staff.access import signed_in, staff_page
from catalog.staff.imports.pages import to_upload, upload_for
from catalog.staff.records.posted import refusals_shown

_A_PAGE = 200  # two inputs each, within what a form may send


def edit(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    destinations = destinations_of(upload)
    if upload.started_at or not destinations:
        return to_upload(upload)
    page = Paginator(destinations, _A_PAGE).get_page(request.GET.get("page"))
    if request.method == "POST":
        chosen = {
            each.key: [_typed(request, f"code-{at}", each.code), _typed(request, f"name-{at}", "")]
            for at, each in enumerate(page)
        }
        with refusals_shown(request):
            change_choices(signed_in(request), upload, destinations=upload.destinations | chosen)
        if page.has_next():
            return redirect(f"{request.path}?page={page.next_page_number()}")
        return to_upload(upload)
    above = upload.organisation
    context = {"upload": upload, "page": page, "libraries": above.libraries().order_by("code")}
    return staff_page(request, "staff/contributions/destinations.html", above, "imports", context)


def _typed(request: HttpRequest, name: str, default: str) -> str:
    return "".join(filter(str.isprintable, request.POST.get(name, default))).strip()[:200]
