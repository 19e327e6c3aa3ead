"""One record that a search found: its preview, and opening it in the editor."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.exchange.derive_record import Adopted, adopt, adopt_from_network, description_only
from catalog.formats.base import Format
from catalog.models import CatalogRecord, Organisation
from catalog.models.people import Role
from catalog.records.card import make_card
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.record import Record
from catalog.staff.access import library_for, staff_page
from catalog.staff.copying.searching import answer_for
from catalog.staff.editor.context import Desk
from catalog.staff.editor.opening import editor_response


def preview_remote(request: HttpRequest, code: str, answer_id: int, place: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    return _preview(request, library, *_remote(library, answer_id, place))


def preview_ours(request: HttpRequest, code: str, found_id: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    row = _published(found_id)
    return _preview(request, library, row.public_marc(), row.library.name)


def open_remote(request: HttpRequest, code: str, answer_id: int, place: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    marc, source = _remote(library, answer_id, place)
    own = Desk.of_key(library, "").format
    adopted = adopt(marc, own, library.code, timezone.localtime())
    return _editor(request, library, own, adopted, source)


def open_ours(request: HttpRequest, code: str, found_id: int) -> HttpResponse:
    library = library_for(request, code, Role.CATALOGUER)
    row, own = _published(found_id), Desk.of_key(library, "").format
    adopted = adopt_from_network(row, own, library.code, timezone.localtime())
    return _editor(request, library, own, adopted, row.library.name)


def _remote(library: Organisation, answer_id: int, place: int) -> tuple[Record, str]:
    answer = answer_for(library, answer_id)
    if not 1 <= place <= len(answer.found):
        raise Http404
    return answer.records()[place - 1], answer.server.name


def _published(record_id: int) -> CatalogRecord:
    return get_object_or_404(CatalogRecord.objects.public().select_related("library"), id=record_id)


def _preview(
    request: HttpRequest, library: Organisation, marc: Record, source: str
) -> HttpResponse:
    record = description_only(marc)
    description = describe(Crosswalked(record))
    context = {
        "record": record,
        "description": description,
        "card": make_card(description),
        "source": source,
        "as_marc": request.GET.get("as") == "marc",
    }
    if "HX-Request" in request.headers:
        return render(request, "staff/copying/preview_body.html", context)
    return staff_page(request, "staff/copying/preview.html", library, "new_record", context)


def _editor(
    request: HttpRequest, library: Organisation, own: Format, adopted: Adopted, source: str
) -> HttpResponse:
    if adopted.format is not own:
        notice = _("This record cannot be converted to %(name)s, so it opens as MARC 21.")
        messages.warning(request, notice % {"name": own.name})
    return editor_response(request, library, adopted.format, adopted.record, copy_of=source)
