"""The references that hold for an organisation: its own, and those made above and below it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from catalog.actions.authorities.references import add_reference, remove_reference
from catalog.models import Organisation, Reference
from catalog.models.people import Role
from catalog.records.problems import ProblemError
from catalog.records.text import heading_key
from catalog.search.references import filed_key
from catalog.staff.access import organisation_for, signed_in, staff_page
from catalog.staff.headings.forms import ReferenceForm
from catalog.staff.headings.views import KINDS, typed_search

_A_PAGE = 50


def list_references(request: HttpRequest, code: str) -> HttpResponse:
    is_adding = request.method == "POST"
    organisation = organisation_for(request, code, Role.CATALOGUER if is_adding else Role.VIEWER)
    form = ReferenceForm(request.POST if is_adding else None, label_suffix="")
    if form.is_valid() and _saved(request, organisation, form):
        return redirect("staff:references", code)
    above = [each.pk for each in organisation.lineage()[1:]]
    rows = Reference.objects.filter(
        Q(organisation__in=above) | Q(organisation__in=organisation.subtree())
    )
    for word in heading_key(typed := typed_search(request)).split():
        rows = rows.filter(Q(source_key__contains=filed_key(word)) | Q(target_key__contains=word))
    rows = rows.select_related("organisation").order_by("source_key", "id")
    context = {
        "view": "references",
        "kinds": KINDS,
        "typed": typed,
        "form": form,
        "above": above,
        "page": Paginator(rows, _A_PAGE).get_page(request.GET.get("page")),
    }
    return staff_page(request, "staff/headings/references.html", organisation, "headings", context)


def edit(request: HttpRequest, code: str, reference_id: int) -> HttpResponse:
    organisation, row = _reference_for(request, code, reference_id)
    initial = {name: getattr(row, name) for name in ReferenceForm.base_fields}
    posted = request.POST if request.method == "POST" else None
    form = ReferenceForm(posted, initial=initial, label_suffix="")
    if form.is_valid() and _saved(request, row.organisation, form, replacing=row):
        return redirect("staff:references", code)
    context = {"form": form, "reference_id": reference_id}
    return staff_page(request, "staff/headings/reference.html", organisation, "headings", context)


@require_POST
def remove(request: HttpRequest, code: str, reference_id: int) -> HttpResponse:
    _, row = _reference_for(request, code, reference_id)
    remove_reference(signed_in(request), row)
    messages.success(request, gettext("The reference was removed."))
    return redirect("staff:references", code)


def _reference_for(request: HttpRequest, code: str, id_: int) -> tuple[Organisation, Reference]:
    organisation = organisation_for(request, code, Role.CATALOGUER)
    owned = Reference.objects.filter(organisation__in=organisation.subtree())
    return organisation, get_object_or_404(owned, id=id_)


def _saved(
    request: HttpRequest,
    owner: Organisation,
    form: ReferenceForm,
    replacing: Reference | None = None,
) -> bool:
    try:
        with transaction.atomic():
            if replacing:
                remove_reference(signed_in(request), replacing)
            add_reference(signed_in(request), owner, **form.cleaned_data)
    except ProblemError as error:
        form.add_error(None, error.problem.render(gettext))
        return False
    messages.success(request, gettext("The reference was saved."))
    return True
