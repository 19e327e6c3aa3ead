"""Says what the tags of an ISIS base mean: for a file being imported, or for a stored format."""

from collections.abc import Callable, Sequence
from itertools import islice

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext

from catalog.actions.imports.preview_upload import change_choices
from catalog.actions.imports.revise_format import queue_revision
from catalog.formats.isis import ROLES, TagMapping, mapped_format, suggest_mapping
from catalog.importing.upload_files import open_upload
from catalog.importing.upload_preview import chosen_format, sample_descriptions
from catalog.models import CatalogRecord, LocalFormat
from catalog.models.formats import Formats
from catalog.models.people import Role
from catalog.records.record import Record
from catalog.staff.access import library_for, signed_in
from catalog.staff.imports.pages import (
    cards_of,
    to_job,
    to_upload,
    upload_for,
    wizard_page,
)
from catalog.staff.imports.tag_rows import as_posted, tag_rows, widened
from catalog.staff.records.posted import refusals_shown

_SAMPLE = 1000
_LONGEST_NAME = 100


def map_upload(request: HttpRequest, code: str, upload_id: int) -> HttpResponse:
    upload = upload_for(request, code, upload_id)

    def save(name: str, mapping: TagMapping) -> HttpResponse:
        change_choices(signed_in(request), upload, mapping=mapping.to_json(), format_name=name)
        return to_upload(upload)

    with refusals_shown(request), open_upload(upload) as source:
        local = chosen_format(upload, source).local
        if local and not (upload.started_at or upload.is_combined):
            sample = list(
                islice((each.record for each in source.entries() if each.record), _SAMPLE)
            )
            fields = suggest_mapping(sample, source.field_table).fields
            mapping = widened(TagMapping.from_json(local.mapping), fields)
            local.name = upload.format_name or local.name
            back = reverse("staff:upload", args=[code, upload_id])
            return _mapping_form(request, local, mapping, sample, save, back)
    return to_upload(upload)


def revise(request: HttpRequest, code: str, format_id: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    local = get_object_or_404(library.local_formats, id=format_id)

    def save(name: str, mapping: TagMapping) -> HttpResponse:
        return to_job(queue_revision(signed_in(request), local, name, mapping))

    rows = CatalogRecord.objects.live().filter(library=library, local_format=local).order_by("id")
    formats = Formats()
    sample = [row.native(formats) for row in rows.prefetch_related("items")[:_SAMPLE]]
    mapping = widened(TagMapping.from_json(local.mapping), suggest_mapping(sample).fields)
    return _mapping_form(
        request, local, mapping, sample, save, reverse("staff:imports", args=[code])
    )


def _mapping_form(
    request: HttpRequest,
    local: LocalFormat,
    mapping: TagMapping,
    sample: Sequence[Record],
    save: Callable[[str, TagMapping], HttpResponse],
    back: str,
) -> HttpResponse:
    """A POST without `save` only shows the cards that the choices would give."""
    rows = tag_rows(mapping, sample)
    mapping = as_posted(mapping, rows, request.POST)
    typed = "".join(filter(str.isprintable, request.POST.get("name", "")))
    name = typed.strip()[:_LONGEST_NAME] or local.name
    if "save" in request.POST and mapping.picks("title"):
        return save(name, mapping)
    return wizard_page(
        request,
        "tags",
        local.library,
        name=name,
        is_stored=local.pk is not None,
        rows=[row for row in rows if row.samples],
        unused_rows=[row for row in rows if not row.samples],
        roles=[(role, gettext(label)) for role, label in ROLES.items()],
        cards=cards_of(sample_descriptions(sample, mapped_format(mapping, name))),
        lacks_title=not mapping.picks("title"),
        back=back,
    )
