from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from catalog.actions.imports.undo_import import queue_undo
from catalog.models import Import, Organisation
from catalog.models.people import Role
from catalog.staff.access import signed_in
from catalog.staff.imports.pages import import_for, to_job, upload_for, wizard_page


def undo_one(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id, Role.CATALOGUER)
    return _confirm(request, job.library, [job], reverse("staff:import", args=[code, import_id]))


def undo_parts(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    back = reverse("staff:upload", args=[code, upload_id])
    return _confirm(request, upload.organisation, list(upload.imports.order_by("id")), back)


def _confirm(
    request: HttpRequest, organisation: Organisation, imports: list[Import], back: str
) -> HttpResponse:
    standing = [each for each in imports if each.state != Import.State.UNDONE]
    if not standing:
        return redirect(back)
    if request.method == "POST":
        return to_job(queue_undo(signed_in(request), organisation, standing, back))
    return wizard_page(
        request,
        "undo",
        organisation,
        name=standing[0].file_name,
        created=sum(each.created for each in standing),
        updated=sum(each.updated for each in standing),
        back=back,
    )
