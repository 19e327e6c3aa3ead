"""The second pass: what is to become of each entry. Nothing is written here."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import dropwhile, islice

from django.db.models import Exists, OuterRef, Q

from catalog.files.source import Entry, Source
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies
from catalog.importing.holdings import (
    ONLY_HOLDINGS,
    Holdings,
    is_holdings,
    replaces_any,
    with_holdings,
)
from catalog.importing.merging import COPIES_UNSURE, Merged
from catalog.importing.recognition import SHARED_NUMBER, Numbering, Recogniser
from catalog.importing.survey import Finding, Survey
from catalog.importing.updates import Updates
from catalog.importing.withholding import withhold_if_untitled
from catalog.models import CatalogRecord, Import, Item
from catalog.models.imports import Outcome
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record
from catalog.storage.creation import NewRecord
from catalog.storage.state import RecordState

# Called with the stage ("survey" or "store") and the share of it that is done.
Progress = Callable[[str, float], None]

BATCH = 500
_A_HABIT = 10  # so many records with no number show that their system gives none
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
    row: CatalogRecord | None = None  # the stored record, as the plan found it
    is_merged: bool = False  # `new` is that record with some values changed, not the file's own
    digest: int | None = None  # see ImportEntry
    absorbed: list[CatalogRecord] = field(default_factory=list)  # see Recogniser


class Plan:
    def __init__(self, job: Import, source: Source, format_: Format, survey: Survey) -> None:
        self.job, self.source, self.format, self.survey = job, source, format_, survey
        self.recogniser: Recogniser | None = None
        self.holdings: Holdings | None = None
        self.updates = Updates(job, source, format_, survey)

    def batches(self, after: int = 0) -> Iterator[list[Step]]:
        entries = dropwhile(lambda entry: entry.position <= after, self.survey.parsed)
        while batch := list(islice(entries, BATCH)):
            findings = self.survey.findings(batch[0].position, batch[-1].position)
            touched = self._touched([each.same_record for each in findings.values()])
            steps = [
                self._step(entry, entry.record, findings[entry.position], touched)
                if entry.record and entry.position in findings
                else self._not_stored(entry)
                for entry in batch
            ]
            self._take_own_rows([step for step in steps if step.entry.exported])
            self._restate_copies(
                [step for step in steps if step.outcome == Outcome.UNCHANGED and not step.row]
            )
            self._read_again(
                [step for step in steps if step.outcome == Outcome.UNCHANGED and not step.row]
            )
            self._recognise([step for step in steps if step.outcome == Outcome.CREATED])
            if self.holdings:
                self._join(steps, self.holdings)
            yield steps

    def _not_stored(self, entry: Entry) -> Step:
        if entry.record and self.holdings and is_holdings(entry.record):
            return Step(entry, Outcome.SET_ASIDE, problems=[self.holdings.fate_of(entry.position)])
        if entry.record and (
            reason := self.updates.format_of(entry.record).other_kind(entry.record)
        ):
            return Step(entry, Outcome.SET_ASIDE, problems=[reason])
        return Step(entry, Outcome.REJECTED, problems=entry.problems)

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
        same, format_ = finding.same_record, self.updates.format_of(record)
        if same and not (self.job.overwrite_edits and same in touched):
            copies = len(format_.read_copies(record))
            problems = [_IN_THE_BIN] if touched.get(same) else []
            return Step(entry, Outcome.UNCHANGED, copies, record_id=same, problems=problems)
        new = NewRecord.of(format_, self._state(entry, record, finding), entry.position)
        withhold_if_untitled(new)
        outcome = Outcome.UPDATED if same else Outcome.CREATED
        return Step(entry, outcome, len(new.state.copies), new, same, digest=finding.digest)

    def _state(self, entry: Entry, record: Record, finding: Finding) -> RecordState:
        problems = list(entry.problems)
        if finding.shares_number:
            problems.append(Problem(SHARED_NUMBER, _SHARED, {"number": finding.number}))
        elif (
            not finding.number
            and self.format.expects_control_number
            and self.source.has_control_numbers
            and (self.survey.has_numbers or self.survey.records < _A_HABIT)
        ):
            problems.append(_UNNUMBERED)
        format_ = self.updates.format_of(record)
        return arriving_state(self.job, format_, record, finding.number, finding.digest, problems)

    def _read_again(self, steps: list[Step]) -> None:
        """An earlier version may have stored these very records without understanding them."""
        records = {each.record_id: each for each in steps if each.entry.record}
        if not records or self.source.is_flat:
            return
        untouched = CatalogRecord.objects.live().filter(id__in=list(records), edited_by_hand=False)
        has_items = Exists(Item.objects.filter(record=OuterRef("pk")))
        stale = []
        for id_, code, has_copies in untouched.values_list("id", "format", has_items):
            step = records[id_]
            assert step.entry.record
            if code != self.updates.format_of(step.entry.record).code or (
                step.copies and not has_copies
            ):
                stale.append(id_)
        for row in untouched.filter(id__in=stale).whole() if stale else ():
            step = records[row.pk]
            position, record = step.entry.position, step.entry.record
            assert record
            state = self._state(
                step.entry, record, self.survey.findings(position, position)[position]
            )
            step.new = NewRecord.of(self.updates.format_of(record), state, position)
            withhold_if_untitled(step.new)
            step.outcome, step.row = Outcome.UPDATED, row

    def _join(self, steps: list[Step], holdings: Holdings) -> None:
        for step in steps:
            position = step.entry.position
            if not (records := holdings.carried_by(position)) or step.outcome == Outcome.HELD:
                continue
            if step.new:
                state = with_holdings(step.new.state, records)
                step.new = NewRecord.of(self.updates.format_named(state.format), state, position)
                step.copies = len(state.copies)
            elif id_ := step.record_id or holdings.stored_book_of(position):
                row = CatalogRecord.objects.whole().get(id=id_)
                stored = RecordState.of(row)
                state = stored if row.deleted_at else with_holdings(stored, records)
                self._take(step, row, Merged(state, step.problems if step.record_id else []))
                step.copies, step.digest = len(state.copies), row.digest
                if step.new and replaces_any(stored, records):
                    hold_if_edited(step, row, self.job)

    def _recognise(self, steps: list[Step]) -> None:
        if not (self.recogniser and steps):
            return
        rows = self.recogniser.recognise([step.new for step in steps if step.new])
        for step in steps:
            if row := rows.get(step.entry.position):
                step.absorbed = self.recogniser.absorbed[step.entry.position]
                self._settle(step, row, self.recogniser.is_resend)

    def _take_own_rows(self, steps: list[Step]) -> None:
        """A row of Fichero's own export names its record, in whatever format that is."""
        if not (self.recogniser and steps):
            return
        named = {step.entry.position: step.entry.exported for step in steps if step.entry.exported}
        found = self.updates.exported_records(named)
        for step in steps:
            if own := found.get(step.entry.position):
                row, merged = own
                self.recogniser.claim([row.pk])
                step.digest, step.problems = None, []
                self._take(step, row, merged)
                if row.deleted_at:
                    step.outcome, step.new, step.problems = Outcome.UNCHANGED, None, [_IN_THE_BIN]

    def _restate_copies(self, steps: list[Step]) -> None:
        """The library may have gained copies since these very rows were imported."""
        if not (self.source.is_flat and self.job.copies == Import.Copies.REPLACE):
            return
        rows = CatalogRecord.objects.live().whole().in_bulk([each.record_id for each in steps])
        for step in steps:
            if (
                (row := rows.get(step.record_id or 0))
                and step.entry.record
                and len(row.copies()) != step.copies
            ):
                state = arriving_state(
                    self.job, self.format, step.entry.record, "", row.digest or 0, []
                )
                step.new = NewRecord.of(self.format, state, step.entry.position)
                self._settle(step, row, is_resend=True)

    def _settle(self, step: Step, row: CatalogRecord, is_resend: bool) -> None:
        assert step.new and step.entry.record
        merged = self.updates.merged(step.new, step.entry.record, row, is_resend=is_resend)
        if merged:
            self._take(step, row, merged)
        else:
            step.record_id, step.row, step.outcome = row.pk, row, Outcome.UPDATED
            step.new = self.updates.with_kept_copies(step.new, row)
        # A change to Fichero's own export is made knowing what the record says.
        if step.outcome == Outcome.UPDATED and (
            not merged or self.source.is_flat or row.deleted_at
        ):
            hold_if_edited(step, row, self.job)

    def _take(self, step: Step, row: CatalogRecord, merged: Merged) -> None:
        step.record_id, step.row, step.is_merged, step.problems = row.pk, row, True, merged.problems
        if any(each.code == COPIES_UNSURE for each in merged.problems):
            step.digest = None
        state = replace(merged.state, deleted=False) if self.job.overwrite_edits else merged.state
        is_same = (state.content, list(state.copies), state.deleted) == (
            row.content,
            row.copies(),
            bool(row.deleted_at),
        )
        step.outcome = Outcome.UNCHANGED if is_same else Outcome.UPDATED
        format_ = row.cataloguing_format(self.updates.formats)
        step.new = None if is_same else NewRecord.of(format_, state, step.entry.position)


def hold_if_edited(step: Step, row: CatalogRecord, job: Import) -> None:
    if (row.edited_by_hand or row.deleted_at) and not job.overwrite_edits:
        step.outcome, step.problems, step.absorbed = Outcome.HELD, [HELD], []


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
    own = CatalogRecord.objects.filter(library=job.library_id, discarded=False)
    alike = Q(format__in=(format_.code, *format_.mixes_with), local_format=job.local_format_id)
    # What was kept whole for lack of its format is known again once there is one.
    stored = own.filter(alike if format_.needs_mapping else alike | Q(local_format__isnull=False))
    has_records = own.exists()
    survey, holdings = Survey(), None
    try:
        survey.read(
            source, format_, stored if has_records else None, lambda done: progress("survey", done)
        )
        plan = Plan(job, source, format_, survey)
        if survey.holdings:
            plan.holdings = holdings = Holdings(survey.parsed, own)
            if survey.holdings == survey.records and ONLY_HOLDINGS not in source.problems:
                source.problems.append(ONLY_HOLDINGS)
        if has_records:
            is_resend = 2 * sum(1 for _ in survey.same_records()) >= survey.records
            plan.recogniser = Recogniser(
                job.library_id,
                own,
                is_resend,
                is_flat=source.is_flat,
                exports=None if source.is_flat else plan.updates.exports,
            )
            plan.recogniser.claim(survey.same_records())
        yield plan
    finally:
        survey.close()
        if holdings:
            holdings.close()
