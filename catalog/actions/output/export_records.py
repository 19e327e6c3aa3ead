"""Makes a file of records to download, with a note of whatever could not be written as it is."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass

from catalog.actions.permissions import Actor, NotAllowed, actor_of, person_of, require_role
from catalog.exporting.ccnur import ccnur_chunks
from catalog.exporting.export import TARGETS, export_chunks, ids_of, rows_with_ids
from catalog.formats.bibun.ccnur import is_for_ccnur
from catalog.jobs.queue import enqueue, report_progress, task
from catalog.models import CatalogRecord, Export, ExportNote, Job, Organisation, StoredFile
from catalog.models.people import Role
from catalog.models.records import RecordQuerySet
from catalog.records.problems import Problem, gettext_noop

# A larger export is made in the background.
AT_ONCE_RECORDS = 1000
_BATCH = 500


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportOptions:
    to: str
    encoding: str | None = None
    record_ids: list[int] | None = None  # all of the organisation's, if None
    for_ccnur: bool = False  # only the BIBUN serials that the national catalogue would take
    subject_tag: str = ""
    line_ending: str = "crlf"  # of an ISO file for CDS/ISIS

    def file_name(self, organisation: Organisation) -> str:
        suffix = "-ccnur" if self.for_ccnur else ""
        return f"{organisation.code}{suffix}.{TARGETS[self.to].extension}"

    def records(self, organisation: Organisation) -> RecordQuerySet:
        records = CatalogRecord.objects.live().filter(library__in=organisation.libraries())
        return records.filter(format="bibun") if self.for_ccnur else records

    def count(self, organisation: Organisation) -> int:
        ids = self.record_ids
        return self.records(organisation).count() if ids is None else len(ids)

    def ids(self, organisation: Organisation) -> Iterator[int]:
        records, chosen = self.records(organisation), self.record_ids
        if chosen is None:
            return ids_of(records)
        live = set(CatalogRecord.objects.live().filter(id__any=chosen).values_list("id", flat=True))
        return filter(live.__contains__, chosen)

    def rows(self, organisation: Organisation) -> Iterator[CatalogRecord]:
        return rows_with_ids(self.ids(organisation))


def export_records(
    actor: Actor, organisation: Organisation, options: ExportOptions
) -> Export | Job:
    """The finished export, or the job that is making it."""
    require_role(actor, organisation, Role.VIEWER)
    _require_own_records(organisation, options)
    name = options.file_name(organisation)
    file = StoredFile.objects.create(
        organisation=organisation, name=name, content_type=TARGETS[options.to].content_type
    )
    export = Export.objects.create(organisation=organisation, file=file)
    if (size := options.count(organisation)) <= AT_ONCE_RECORDS:
        _write(export, options, lambda done: None)
        return export
    return enqueue(
        _export,
        organisation,
        person_of(actor),
        Problem("export", gettext_noop("Preparing %(name)s"), {"name": name}),
        {"export": export.pk, "options": asdict(options)},
        size=size,
    )


@task
def _export(job: Job) -> None:
    require_role(actor_of(job), job.organisation, Role.VIEWER)
    export = Export.objects.get(id=job.arguments["export"])
    export.notes.all().delete()
    export.file.pieces.all().delete()
    export.advice = []
    export.file.size = export.written = export.left_out = 0
    options = ExportOptions(**job.arguments["options"])
    _require_own_records(job.organisation, options)
    _write(export, options, lambda done: report_progress(job, done))


def _require_own_records(organisation: Organisation, options: ExportOptions) -> None:
    chosen = CatalogRecord.objects.filter(id__in=options.record_ids or ())
    if chosen.exclude(library__in=organisation.libraries()).exists():
        raise NotAllowed


def _write(export: Export, options: ExportOptions, progress: Callable[[float], None]) -> None:
    notebook = _Notebook(export)
    total = options.count(export.organisation)

    def rows() -> Iterator[CatalogRecord]:
        for done, row in enumerate(options.rows(export.organisation), 1):
            if not options.for_ccnur or is_for_ccnur(row.content):
                yield row
                notebook.close_record(row)
            if done % _BATCH == 0:
                progress(done / max(total, done))

    if options.for_ccnur:
        chunks = ccnur_chunks(rows(), notebook.note, options.encoding, options.subject_tag)
    else:
        chunks = export_chunks(
            rows(),
            options.to,
            notebook.note,
            options.encoding,
            record_ids=options.ids(export.organisation),
            line_ending=options.line_ending,
            advise=lambda problem: export.advice.append(problem.to_json()),
        )
    export.file.write(chunks)
    notebook.finish()


class _Notebook:
    """Gathers each record's problems, and counts them by cause."""

    def __init__(self, export: Export) -> None:
        self._export = export
        self._problems: list[Problem] = []
        self._notes: list[ExportNote] = []
        self._examples: dict[tuple[str, str], Problem] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    @property
    def is_left_out(self) -> bool:
        return any(each.blocking for each in self._problems)

    def note(self, row: CatalogRecord, problem: Problem) -> None:
        self._problems.append(problem)

    def close_record(self, row: CatalogRecord) -> None:
        self._export.left_out += self.is_left_out
        self._export.written += not self.is_left_out
        if causes := {(each.code, each.tag): each for each in self._problems}:
            self._examples = causes | self._examples
            self._counts.update(causes.keys())
            stored = [each.to_json() for each in self._problems]
            self._notes.append(
                ExportNote(
                    export=self._export,
                    record_id=row.pk,
                    is_left_out=self.is_left_out,
                    problems=stored,
                )
            )
        self._problems = []
        if len(self._notes) >= _BATCH:
            self._save_notes()

    def finish(self) -> None:
        self._save_notes()
        self._export.causes = [
            [self._examples[cause].to_json(), count] for cause, count in self._counts.most_common()
        ]
        self._export.is_finished = True
        self._export.save()

    def _save_notes(self) -> None:
        ExportNote.objects.bulk_create(self._notes)
        self._notes = []
