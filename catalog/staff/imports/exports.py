"""Records out, as a file. One with any problem is offered only beside the list of its problems."""

from collections.abc import Iterator

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import translation
from django.utils.translation import gettext

from catalog.actions.output.export_records import ExportOptions, export_records
from catalog.exporting.export import TARGETS, export_chunks
from catalog.files.tables.writing import csv_chunks
from catalog.models import Export, Job, Organisation
from catalog.records.problems import Problem
from catalog.staff.access import organisation_for, signed_in
from catalog.staff.downloads import download
from catalog.staff.imports.forms import ExportForm
from catalog.staff.imports.pages import A_PAGE, to_job, wizard_page
from catalog.staff.records.posted import refusals_shown
from catalog.staff.selection import selection_from

# These can hold any record and start at once, so they go straight to the browser.
_NEVER_LOSE_ANYTHING = ("csv", "jsonl")


def export(request: HttpRequest, code: str) -> HttpResponseBase:
    organisation = organisation_for(request, code)
    selection = selection_from(request, organisation)
    form = ExportForm(request.POST if "to" in request.POST else None)
    with refusals_shown(request):
        ids = None if selection.is_everything else selection.record_ids()
        if form.is_valid():
            to, encoding = form.cleaned_data["to"], form.chosen_encoding()
            ending = form.cleaned_data["line_ending"] or "crlf"
            options = ExportOptions(to=to, encoding=encoding, record_ids=ids, line_ending=ending)
            return respond_with_export(request, organisation, options)
        count = ExportOptions(to="csv", record_ids=ids).count(organisation)
        return wizard_page(
            request,
            "export",
            organisation,
            form=form,
            selection=selection,
            parameters=list(selection.parameters.lists()),
            count=count,
        )
    return redirect("staff:records", code)


def respond_with_export(
    request: HttpRequest, organisation: Organisation, options: ExportOptions
) -> HttpResponseBase:
    if options.to in _NEVER_LOSE_ANYTHING:
        chunks = export_chunks(options.rows(organisation), options.to, lambda row, problem: None)
        return download(chunks, options.file_name(organisation), TARGETS[options.to].content_type)
    made = export_records(signed_in(request), organisation, options)
    if isinstance(made, Job):
        return to_job(made)
    if made.causes or not made.written:
        return redirect("staff:export_result", organisation.code, made.pk)
    return _file_of(made)


def show_result(request: HttpRequest, code: str, export_id: int) -> HttpResponse:
    made = _export_for(request, code, export_id)
    notes = made.notes.select_related("record").order_by("-is_left_out", "id")
    page = Paginator(notes, A_PAGE).get_page(request.GET.get("page"))
    return wizard_page(request, "export_result", made.organisation, export=made, page=page)


def file(request: HttpRequest, code: str, export_id: int) -> StreamingHttpResponse:
    return _file_of(_export_for(request, code, export_id))


def all_problems(request: HttpRequest, code: str, export_id: int) -> StreamingHttpResponse:
    notes = _export_for(request, code, export_id).notes.select_related("record").order_by("id")
    language = translation.get_language()
    results = {True: gettext("Left out"), False: gettext("In the file")}

    def rows() -> Iterator[list[str]]:
        for note in notes.iterator(chunk_size=500):
            with translation.override(language):
                causes = [Problem.from_json(each).render(gettext) for each in note.problems]
            record = [note.record.control_number, str(note.record), results[note.is_left_out]]
            yield from ([*record, cause] for cause in causes)

    headings = [gettext("Control number"), gettext("Title"), gettext("Result"), gettext("Problem")]
    name = f"{code}-{gettext('problems')}.csv"
    return download(csv_chunks(headings, rows()), name, TARGETS["csv"].content_type)


def _export_for(request: HttpRequest, code: str, export_id: int) -> Export:
    return get_object_or_404(
        organisation_for(request, code).exports, id=export_id, is_finished=True
    )


def _file_of(made: Export) -> StreamingHttpResponse:
    return download(made.file.chunks(), made.file.name, made.file.content_type)
