"""What a file holds, before anything is written; and the button that writes it."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.http import require_POST

from catalog.actions.imports.preview_upload import change_choices
from catalog.actions.imports.receive_upload import discard_upload
from catalog.actions.imports.run_upload import is_ready, start_upload
from catalog.formats.isis import ROLES
from catalog.formats.spreadsheet.accounting import sum_of_rows
from catalog.importing.destinations import destinations_of
from catalog.importing.item_fields import ITEM_ROLES
from catalog.models import Import, Upload
from catalog.records.description import Description
from catalog.records.problems import Problem
from catalog.staff.access import signed_in
from catalog.staff.imports.columns import role_groups, sheet_options
from catalog.staff.imports.forms import ENCODINGS, ReadingForm
from catalog.staff.imports.pages import (
    A_PAGE,
    cards_of,
    grouped,
    to_job,
    to_upload,
    upload_for,
    wizard_page,
)
from catalog.staff.records.posted import refusals_shown

_MARKED_ON_THE_SHEET = (
    "total-skipped",
    "section-rows",
    "text-skipped",
    "sheet-skipped",
    "personal-table",
    "columns-kept",
    "unmapped-items",
)
_CONTAINERS = {
    "iso2709": "ISO 2709",
    "isis-iso": gettext_noop("ISO file for CDS/ISIS"),
    "isis-master": gettext_noop("CDS/ISIS master file"),
    "isis-id": gettext_noop("CDS/ISIS text (i2id)"),
    "mrk": gettext_noop("MARCMaker text"),
    "marc-json": "MARC-in-JSON",
    "aleph": gettext_noop("Aleph sequential text"),
    "pmb-xml": "XML (PMB)",
    "abies-xml": "XML (AbiesWeb)",
}


def show_upload(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    if upload.started_at:
        return _show_started(request, upload)
    preview = upload.preview or {}
    container = preview.get("container", "")
    return wizard_page(
        request,
        "preview",
        upload.organisation,
        upload=upload,
        preview=preview,
        form=ReadingForm(initial={"encoding": upload.encoding, "format": upload.format}),
        container=gettext(_CONTAINERS[container])
        if container in _CONTAINERS
        else container.upper(),
        encoding=ENCODINGS.get(preview.get("encoding", ""), preview.get("encoding")),
        cards=cards_of(map(Description.from_json, preview.get("cards", ()))),
        roles=_role_labels(preview, ROLES) if preview.get("format") == "isis" else (),
        sum_of_rows=preview.get("rows") and sum_of_rows(preview["rows"], gettext, grouped),
        warnings=[
            each for each in preview.get("warnings", ()) if each["code"] not in _MARKED_ON_THE_SHEET
        ],
        questions=_questions(preview),
        is_item_field_unmapped=any(
            each["code"] == "unmapped-items" for each in preview.get("warnings", ())
        ),
        item_groups=role_groups(ITEM_ROLES),
        tables=preview.get("tables", ()),
        copies_choices=Import.Copies.choices,
        **sheet_options(),
        is_waiting=bool(upload.preview_job and upload.preview_job.is_unfinished),
        is_ready=is_ready(upload),
        **(_routing(upload) if "parts" in preview else {}),
    )


@require_POST
def choose(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    form = ReadingForm(request.POST)
    if (copies := request.POST.get("copies")) in Import.Copies.values:
        with refusals_shown(request):
            change_choices(signed_in(request), upload, copies=copies)
    elif form.is_valid():
        with refusals_shown(request):
            change_choices(signed_in(request), upload, **form.cleaned_data)
    return to_upload(upload)


@require_POST
def map_items(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    posted = {
        each["heading"]: request.POST.get(f"role-{at}", "")
        for at, each in enumerate((upload.preview or {}).get("item_subfields", ()))
    }
    roles = {
        heading: role if role in ITEM_ROLES and "none" not in request.POST else ""
        for heading, role in posted.items()
    }
    with refusals_shown(request):
        if roles:
            change_choices(signed_in(request), upload, columns=roles)
    return to_upload(upload)


@require_POST
def start(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)
    with refusals_shown(request):
        start_upload(signed_in(request), upload)
    return to_job(upload.job) if upload.job and upload.is_running else to_upload(upload)


@require_POST
def discard(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    discard_upload(signed_in(request), upload_for(request, code, upload_id))
    return redirect("staff:imports", code)


def _questions(preview: dict[str, Any]) -> list[dict[str, Any]]:
    """Each with the name of the input that answers it."""
    questions = []
    for asked in map(Problem.from_json, preview.get("questions", ())):
        about, key = asked.code.removeprefix("ask-"), str(asked.params["key"])
        name = f"role-{preview['headings'].index(key)}" if about == "column" else f"{about}:{key}"
        questions.append(
            {"asked": asked, "about": about, "name": name, "guess": asked.params["guess"]}
        )
    return questions


def _show_started(request: HttpRequest, upload: Upload) -> HttpResponse:
    if upload.job and upload.is_running:
        return to_job(upload.job)
    imports = upload.imports.select_related("library", "person").order_by("id")
    if not upload.is_combined and (only := imports.first()):
        return redirect("staff:import", only.library.code, only.pk)
    return wizard_page(
        request,
        "parts",
        upload.organisation,
        upload=upload,
        page=Paginator(imports, A_PAGE).get_page(request.GET.get("page")),
        can_be_undone=imports.exclude(state="undone").exists(),
        left_out=sum(each.records for each in destinations_of(upload) if not each.code),
    )


def _role_labels(preview: dict[str, Any], labels: dict[str, str]) -> list[tuple[str, str]]:
    return [(name, gettext(labels[role])) for name, role in preview.get("roles") or ()]


def _routing(upload: Upload) -> dict[str, Any]:
    destinations = destinations_of(upload)
    new = [each for each in destinations if each.is_new]
    districts = (each.district for each in new if each.district and not each.district.pk)
    return {
        "destinations": destinations,
        "new_libraries": len({each.code.lower() for each in new}),
        "new_districts": len({each.code for each in districts}),
    }
