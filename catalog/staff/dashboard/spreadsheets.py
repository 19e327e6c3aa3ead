"""A figure, or the records behind one of its rows, as a download."""

from collections.abc import Iterable
from datetime import date
from io import BytesIO

from django.http import HttpRequest, StreamingHttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from catalog.files.tables.writing import Cell, csv_chunks, write_xlsx
from catalog.models.records import RecordQuerySet
from catalog.staff.access import organisation_for
from catalog.staff.dashboard.counting import count, figure_named, records_behind
from catalog.staff.downloads import download

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_safe
def download_figure(request: HttpRequest, code: str, name: str) -> StreamingHttpResponse:
    organisation = organisation_for(request, code)
    figure = figure_named(name)
    rows: list[list[Cell]] = [
        [row.label, *(each.isoformat() if isinstance(each, date) else each for each in row.values)]
        for row in count(figure, organisation).rows
    ]
    file = BytesIO()
    write_xlsx(file, [_(each) for each in figure.headings], rows, _(figure.title))
    return download([file.getvalue()], f"{code} - {_(figure.title)}.xlsx", _XLSX)


@require_safe
def download_records(request: HttpRequest, code: str, name: str) -> StreamingHttpResponse:
    """CSV, which can be sent as it is read, however many they are."""
    organisation = organisation_for(request, code)
    figure = figure_named(name)
    _row, records = records_behind(figure, organisation, request.GET.get("row"))
    headings = [
        _("Library"),
        _("Control number"),
        _("Title"),
        _("Author"),
        _("Year"),
        _("Call number"),
    ]
    chunks = csv_chunks(headings, _lines(records))
    return download(chunks, f"{code} - {_(figure.title)}.csv", "text/csv; charset=utf-8")


def _lines(records: RecordQuerySet) -> Iterable[list[Cell]]:
    for row in records.iterator():
        found = row.description
        author = found.authors[0].name if found.authors else ""
        yield [
            row.library.name,
            row.control_number,
            found.title,
            author,
            found.year,
            row.call_number,
        ]
