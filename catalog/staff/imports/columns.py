"""Says what each column of a spreadsheet holds."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from catalog.actions.imports.preview_upload import change_choices
from catalog.files.tables.headings import BOOK_ROLES, COPY_ROLES
from catalog.formats.registry import get_format
from catalog.formats.spreadsheet.opening import COLUMN_ROLES, Column
from catalog.importing.choosing import sample_of
from catalog.importing.columns import columns_in
from catalog.importing.opening import open_source
from catalog.importing.upload_files import path_of
from catalog.importing.upload_preview import sample_descriptions
from catalog.models import Upload
from catalog.records.problems import ProblemError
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
)


def map_columns(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    """A POST without `save` only shows the cards that the choices would give."""
    upload = upload_for(request, code, upload_id)
    with refusals_shown(request):
        found = columns_in(path_of(upload), upload.encoding or None, upload.columns)
        if found and not upload.started_at:
            columns = [_as_posted(request, at, each) for at, each in enumerate(found)]
            roles = {each.heading: each.role for each in columns}
            if "save" not in request.POST or "title" not in roles.values():
                return _page(request, upload, columns, roles)
            change_choices(signed_in(request), upload, columns=roles)
    return to_upload(upload)


def _as_posted(request: HttpRequest, at: int, column: Column) -> Column:
    role = request.POST.get(f"role-{at}", column.role)
    return replace(column, role=role if role in COLUMN_ROLES else "")


def _page(
    request: HttpRequest, upload: Upload, columns: list[Column], roles: dict[str, str]
) -> HttpResponse:
    descriptions, problem = [], None
    try:
        with open_source(
            path_of(upload), encoding=upload.encoding or None, columns=roles
        ) as source:
            descriptions = sample_descriptions(sample_of(source), get_format("marc21"))
    except ProblemError as error:
        problem = error.problem
    groups = {
        gettext("The book (public)"): list(BOOK_ROLES),
        gettext("The copy (public)"): [role for role in COPY_ROLES if role not in _PRIVATE],
        gettext("The copy (staff only)"): list(_PRIVATE),
    }
    return wizard_page(
        request,
        "columns",
        upload.organisation,
        upload=upload,
        columns=columns,
        groups=[
            (label, [(role, gettext(COLUMN_ROLES[role])) for role in group])
            for label, group in groups.items()
        ],
        cards=cards_of(descriptions),
        problem=problem,
    )
