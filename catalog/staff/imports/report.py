"""What an import did."""

from collections.abc import Iterator
from itertools import chain
from pathlib import PurePath

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.utils import translation
from django.utils.translation import gettext

from catalog.actions.imports.undo_import import undone_counts
from catalog.files.tables.writing import Cell, csv_chunks
from catalog.formats.spreadsheet.accounting import sum_of_rows
from catalog.importing.held import held_entries
from catalog.importing.missing import missing_records, still_withdrawn
from catalog.importing.problem_list import problem_kinds, some_problems
from catalog.importing.report import entry_problems, rejected_bytes
from catalog.models import CatalogRecord, Import
from catalog.models.formats import Formats
from catalog.models.imports import Outcome
from catalog.staff.downloads import download
from catalog.staff.imports.pages import A_PAGE, grouped, import_for, wizard_page

_EXTENSIONS = {
    "iso2709": "mrc",
    "isis-iso": "iso",
    "isis-id": "txt",
    "mrk": "mrk",
    "marcxml": "xml",
    "marc-json": "json",
    **dict.fromkeys(("csv", "xlsx", "xls", "ods"), "csv"),
}
_CSV = "text/csv; charset=utf-8"


def show_report(request: HttpRequest, code: str, import_id: int) -> HttpResponse:
    job = import_for(request, code, import_id)
    if job.is_undone:
        return _show_undone(request, job)
    kinds = problem_kinds(job)
    chosen = [each for each in kinds if each.example.code == request.GET.get("kind")]
    kind = chosen[0].example.code if chosen else ""
    total = sum(each.times for each in chosen or kinds)
    page = Paginator(range(total), A_PAGE).get_page(request.GET.get("page"))
    problems = some_problems(job, kind, page.start_index() - 1, A_PAGE) if total else []
    records = CatalogRecord.objects.filter(discarded=False).only("described", "control_number")
    rows = records.in_bulk([each.record_id for each in problems if each.record_id])
    return wizard_page(
        request,
        "report",
        job.library,
        job=job,
        format_name=Formats().get(job.library_id, job.format, job.local_format_id).name,
        held=(held := held_entries(job).count()),
        same=job.unchanged - held,
        sum_of_rows=job.rows and sum_of_rows(job.rows, gettext, grouped),
        missing=missing_records(job).count(),
        withdrawn=still_withdrawn().filter(job=job).count(),
        kinds=kinds,
        kind=kind,
        page=page,
        problems=[(each, rows.get(each.record_id or 0)) for each in problems],
    )


def all_problems(request: HttpRequest, code: str, import_id: int) -> StreamingHttpResponse:
    job = import_for(request, code, import_id)
    language = translation.get_language()

    def rows() -> Iterator[list[Cell]]:
        for each in entry_problems(job):
            with translation.override(language):
                outcome, cause = str(Outcome(each.outcome).label), each.problem.render(gettext)
            yield [each.position, outcome, each.problem.tag, cause]

    headings = [
        gettext("Place in the file"),
        gettext("Result"),
        gettext("Field"),
        gettext("Problem"),
    ]
    return download(csv_chunks(headings, rows()), _named(job, gettext("problems"), "csv"), _CSV)


def rejected(request: HttpRequest, code: str, import_id: int) -> StreamingHttpResponse:
    job = import_for(request, code, import_id)
    if not job.rejected:
        raise Http404
    word = gettext("rejected")
    if job.headings:
        chunks = chain(csv_chunks(job.headings, []), rejected_bytes(job))
        return download(chunks, _named(job, word, "csv"), _CSV)
    name = _named(job, word, _EXTENSIONS.get(job.container, "bin"))
    return download(rejected_bytes(job), name, "application/octet-stream")


def _named(job: Import, word: str, extension: str) -> str:
    return f"{PurePath(job.file_name).stem}-{word}.{extension}"


def _show_undone(request: HttpRequest, job: Import) -> HttpResponse:
    left_alone = CatalogRecord.objects.filter(
        id__in=job.entries.filter(undone=False).values("record"), discarded=False
    )
    page = Paginator(left_alone.order_by("id"), A_PAGE).get_page(request.GET.get("page"))
    return wizard_page(
        request, "undone", job.library, job=job, undone=undone_counts(job), page=page
    )
