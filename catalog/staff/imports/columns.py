"""Shows a spreadsheet as it was understood, and takes the person's corrections."""

from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext

from catalog.actions.imports.preview_upload import change_choices
from catalog.files.tables.headings import BOOK_ROLES, COLUMN_ROLES, COPY_ROLES, PERSON_ROLES
from catalog.formats.registry import get_format
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.kinds import TABLE_KINDS
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.opening import mappable_columns
from catalog.formats.spreadsheet.rows import ROW_KINDS
from catalog.formats.spreadsheet.sheet_view import ROWS_A_PAGE, sheet_view
from catalog.importing.choosing import sample_of
from catalog.importing.columns import layouts_in
from catalog.importing.opening import open_source
from catalog.importing.upload_files import path_of
from catalog.importing.upload_preview import sample_descriptions
from catalog.models import Upload
from catalog.records.problems import ProblemError, gettext_noop
from catalog.staff.access import signed_in
from catalog.staff.imports.pages import cards_of, to_upload, upload_for, wizard_page
from catalog.staff.records.posted import refusals_shown

_PRIVATE = (
    "provenance",
    "acquired_on",
    "price",
    "private_note",
    "withdrawn_on",
    "withdrawal_reason",
    "copy_detail",
    "export_id",
)
_LABELS = {
    "": gettext_noop("nothing about its books"),
    "subject": gettext_noop("their subject"),
    "location": gettext_noop("where they are shelved"),
}
Roles = dict[str, Any]  # by heading; None where the guess stands


def map_columns(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    """A POST without `save` only shows the cards that the choices would give."""
    upload = upload_for(request, code, upload_id)
    with refusals_shown(request):
        choices = SheetChoices.from_json(upload.sheet)
        layouts = layouts_in(path_of(upload), upload.encoding or None, upload.columns, choices)
        if layouts and not upload.started_at:
            roles = _roles_posted(request.POST, layouts, upload.columns or {})
            choices = _choices_posted(request.POST, layouts, choices)
            is_titled = any(
                (each.role if roles[each.heading] is None else roles[each.heading]) == "title"
                for each in mappable_columns(layouts)
            )
            if "save" not in request.POST or not (
                is_titled or request.POST.keys() & {"in_preview", "answer"}
            ):
                return _page(request, upload, layouts, roles, choices)
            chosen = roles if any(each is not None for each in roles.values()) else None
            change_choices(signed_in(request), upload, columns=chosen, sheet=asdict(choices))
    return to_upload(upload)


def role_groups(offered: Collection[str]) -> list[tuple[str, list[tuple[str, str]]]]:
    groups = {
        gettext("The book (public)"): list(BOOK_ROLES),
        gettext("The copy (public)"): [role for role in COPY_ROLES if role not in _PRIVATE],
        gettext("The copy (staff only)"): list(_PRIVATE),
        gettext("Not stored"): list(PERSON_ROLES),
    }
    return [
        (label, _translated(COLUMN_ROLES, *own))
        for label, roles in groups.items()
        if (own := [each for each in roles if each in offered])
    ]


def sheet_options() -> dict[str, Any]:
    """What the lists on a sheet offer."""
    return {
        "groups": role_groups(COLUMN_ROLES),
        "role_labels": _translated(COLUMN_ROLES),
        "table_kinds": _translated(TABLE_KINDS),
        "row_kinds": _translated(ROW_KINDS),
        "label_uses": _translated(_LABELS),
    }


def _translated(labels: dict[str, str], *only: str) -> list[tuple[str, str]]:
    return [(key, gettext(labels[key])) for key in only or labels]


def _roles_posted(posted: QueryDict, layouts: list[Layout], earlier: Roles) -> Roles:
    """What is left as it was guessed stays a guess, unless it answers a question."""
    roles = dict(earlier)
    for at, column in enumerate(mappable_columns(layouts)):
        role = posted.get(f"role-{at}")
        if role in ("", *COLUMN_ROLES) and (role != column.role or "answer" in posted):
            roles[column.heading] = role
        else:
            roles.setdefault(column.heading, column.role if column.is_chosen else None)
    return roles


def _choices_posted(
    posted: QueryDict, layouts: list[Layout], earlier: SheetChoices
) -> SheetChoices:
    tables, rows, labels = dict(earlier.tables), dict(earlier.rows), dict(earlier.labels)
    is_answer = "answer" in posted
    for layout in layouts:
        kind, use = (str(posted.get(f"{name}:{layout.key}", "?")) for name in ("table", "label"))
        if kind in TABLE_KINDS and (kind != layout.kind or is_answer):
            tables[layout.key] = kind
        if use in _LABELS and use != layout.label.use:
            labels[layout.key] = use
        if region := layout.region:
            guessed = {row.number: "heading" for row in region.heading_rows}
            guessed |= {number: each.kind for number, each in layout.row_kinds.items()}
            for row in (*region.heading_rows, *layout.rows):
                kind = str(posted.get(f"row:{region.address(row)}"))
                if kind in ROW_KINDS and (kind != guessed.get(row.number, "book") or is_answer):
                    rows[region.address(row)] = kind
    invert = {"yes": True, "no": False}.get(str(posted.get("invert")), earlier.invert_names)
    return SheetChoices(tables, rows, labels, invert)


def _page(
    request: HttpRequest, upload: Upload, layouts: list[Layout], roles: Roles, choices: SheetChoices
) -> HttpResponse:
    descriptions, problem = [], None
    try:
        with open_source(
            path_of(upload), encoding=upload.encoding or None, columns=roles, choices=choices
        ) as source:
            descriptions = sample_descriptions(sample_of(source), get_format("marc21"))
    except ProblemError as error:
        problem = error.problem
    key = request.GET.get("table", "")
    rows = next((each.rows for each in layouts if each.key == key), [])
    page = Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page"))
    return wizard_page(
        request,
        "columns",
        upload.organisation,
        upload=upload,
        tables=sheet_view(layouts, key, page.number),
        page=page,
        cards=cards_of(descriptions),
        problem=problem,
        **sheet_options(),
    )
