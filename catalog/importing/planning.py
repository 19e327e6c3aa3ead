"""The second pass: what is to become of each entry. Nothing is written here."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import dropwhile, islice

from catalog.files.source import Entry, Source
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies
from catalog.importing.recognition import SHARED_NUMBER, Numbering, Recogniser
from catalog.importing.survey import Finding, Survey
from catalog.models import CatalogRecord, Import
from catalog.models.imports import Outcome
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState

# Called with the stage ("survey" or "store") and the share of it that is done.
Progress = Callable[[str, float], None]

BATCH = 500
_SUPERSEDED = gettext_noop(
    "Record %(number)s is in the file more than once; its latest version is the one kept."
)
_SHARED = gettext_noop("Other records in the file also have the control number %(number)s.")
_UNNUMBERED = Problem("missing-number", gettext_noop("The record has no control number (001)."))
_IN_THE_BIN = Problem("in-the-bin", gettext_noop("The record was deleted here, and stays deleted."))
HELD = Problem(
    "edited-here",
    gettext_noop("The record changed in the file, but was edited here, so it was left as it is."),
)


@dataclass(slots=True)
class Step:
    entry: Entry
    outcome: Outcome
    copies: int = 0
    new: NewRecord | None = None
    record_id: int | None = None
    problems: list[Problem] = field(default_factory=list)  # those that no record will carry


class Plan:
    def __init__(self, job: Import, source: Source, format_: Format, survey: Survey) -> None:
        self.job, self.source, self.format, self.survey = job, source, format_, survey
        self.recogniser: Recogniser | None = None

    def batches(self, after: int = 0) -> Iterator[list[Step]]:
        entries = dropwhile(lambda entry: entry.position <= after, self.survey.parsed)
        while batch := list(islice(entries, BATCH)):
            findings = self.survey.findings(batch[0].position, batch[-1].position)
            touched = self._touched([each.same_record for each in findings.values()])
            steps = [
                self._step(entry, entry.record, findings[entry.position], touched)
                if entry.record
                else Step(entry, Outcome.REJECTED, problems=entry.problems)
                for entry in batch
            ]
            self._recognise([step for step in steps if step.outcome == Outcome.CREATED])
            yield steps

    def _touched(self, record_ids: list[int | None]) -> dict[int, bool]:
        """Those edited or deleted by hand, each with whether it is deleted."""
        rows = CatalogRecord.objects.filter(id__in=list(filter(None, record_ids)))
        touched = rows.exclude(edited_by_hand=False, deleted_at=None)
        return {id_: bool(deleted) for id_, deleted in touched.values_list("id", "deleted_at")}

    def _step(
        self, entry: Entry, record: Record, finding: Finding, touched: dict[int, bool]
    ) -> Step:
        if finding.superseded:
            problem = Problem("superseded", _SUPERSEDED, {"number": finding.number})
            return Step(entry, Outcome.SUPERSEDED, problems=[problem])
        same = finding.same_record
        if same and not (self.job.overwrite_edits and same in touched):
            copies = len(self.format.read_copies(record))
            problems = [_IN_THE_BIN] if touched.get(same) else []
            return Step(entry, Outcome.UNCHANGED, copies, record_id=same, problems=problems)
        new = NewRecord.of(self.format, self._state(entry, record, finding), entry.position)
        outcome = Outcome.UPDATED if same else Outcome.CREATED
        return Step(entry, outcome, len(new.state.copies), new, same)

    def _state(self, entry: Entry, record: Record, finding: Finding) -> RecordState:
        problems = list(entry.problems)
        if finding.shares_number:
            problems.append(Problem(SHARED_NUMBER, _SHARED, {"number": finding.number}))
        elif (
            not finding.number
            and self.format.expects_control_number
            and self.source.has_control_numbers
        ):
            problems.append(_UNNUMBERED)
        return arriving_state(
            self.job, self.format, record, finding.number, finding.digest, problems
        )

    def _recognise(self, steps: list[Step]) -> None:
        if not (self.recogniser and steps):
            return
        rows = self.recogniser.recognise([step.new for step in steps if step.new])
        for step in steps:
            if row := rows.get(step.entry.position):
                step.record_id, step.outcome = row.pk, Outcome.UPDATED
                hold_if_edited(step, row, self.job)


def hold_if_edited(step: Step, row: CatalogRecord, job: Import) -> None:
    if (row.edited_by_hand or row.deleted_at) and not job.overwrite_edits:
        step.outcome, step.problems = Outcome.HELD, [HELD]


def arriving_state(
    job: Import, format_: Format, record: Record, number: str, digest: int, problems: list[Problem]
) -> RecordState:
    content, copies, layout = lift_copies(format_, record)
    numbering = Numbering.OWN if number else Numbering.MFN if record.mfn else Numbering.GENERATED
    return RecordState(
        format=format_.code,
        local_format_id=job.local_format_id,
        content=content,
        copies=copies,
        copy_layout=layout,
        control_number=number or str(record.mfn or ""),
        numbering=numbering,
        published=format_.starts_published(content),
        digest=digest,
        arrival_problems=problems,
    )


@contextmanager
def planned(job: Import, source: Source, format_: Format, progress: Progress) -> Iterator[Plan]:
    stored = CatalogRecord.objects.filter(
        library=job.library_id,
        format=format_.code,
        local_format=job.local_format_id,
        discarded=False,
    )
    has_records = stored.exists()
    survey = Survey()
    try:
        survey.read(
            source, format_, stored if has_records else None, lambda done: progress("survey", done)
        )
        plan = Plan(job, source, format_, survey)
        if has_records:
            is_resend = 2 * sum(1 for _ in survey.same_records()) >= survey.records
            plan.recogniser = Recogniser(job.library_id, stored, is_resend)
            plan.recogniser.claim(survey.same_records())
        yield plan
    finally:
        survey.close()
