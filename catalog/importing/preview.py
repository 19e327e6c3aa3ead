"""An import's result, without writing anything."""

from catalog.files.source import Source
from catalog.formats.base import Format
from catalog.importing.differences import change_of, copies_removed
from catalog.importing.planning import Plan, Progress, Step, planned
from catalog.importing.report import EntryProblem, Report, tally
from catalog.importing.withholding import UNTITLED
from catalog.models import Import
from catalog.models.imports import Outcome
from catalog.records.problems import Problem
from catalog.storage.derivation import UNRESOLVED_LINK

_CHANGES_LISTED = 200


def preview_file(job: Import, source: Source, format_: Format, progress: Progress) -> Report:
    """`job` is not saved. Only a real import checks links and repeated inventory numbers."""
    report = Report(job)
    with planned(job, source, format_, progress) as plan:
        job.total = plan.survey.entries
        for steps in plan.batches():
            tally(job, steps)
            report.add(
                EntryProblem(step.entry.position, step.entry.offset, step.outcome, None, problem)
                for step in steps
                for problem in _problems(step)
            )
            _note_changes(report, steps, plan)
            progress("store", job.read / job.total)
    job.problems += [each.to_json() for each in source.problems]
    job.set_aside += source.left_out
    return report


def _note_changes(report: Report, steps: list[Step], plan: Plan) -> None:
    for step in steps:
        changing = (
            [(step.row, step.new.state)]
            if step.outcome == Outcome.UPDATED and step.row and step.new
            else []
        )
        for row, state in (*changing, *((each, None) for each in step.absorbed)):
            removed = len(copies_removed(row.copies(), list(state.copies))) if state else 0
            report.copies_removed += removed
            if removed or not state or len(report.changes) < _CHANGES_LISTED:
                report.changes.append(
                    change_of(row.cataloguing_format(plan.updates.formats), row, state)
                )
    report.changes.sort(key=lambda each: (not each["is_removed"], -len(each["copies_removed"])))
    del report.changes[_CHANGES_LISTED:]


def _problems(step: Step) -> list[Problem]:
    if step.new is None or step.outcome == Outcome.HELD:
        return step.problems
    found = (*step.problems, *step.new.state.arrival_problems, *step.new.derived.problems)
    pending = (UNRESOLVED_LINK, UNTITLED.code) if step.new.derived.links else ()
    return [each for each in found if each.code not in pending]
