"""An import's result, without writing anything."""

from catalog.files.source import Source
from catalog.formats.base import Format
from catalog.importing.planning import Progress, Step, planned
from catalog.importing.report import EntryProblem, Report, tally
from catalog.models import Import
from catalog.models.imports import Outcome
from catalog.records.problems import Problem
from catalog.storage.derivation import UNRESOLVED_LINK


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
            progress("store", job.read / job.total)
    job.problems += [each.to_json() for each in source.problems]
    return report


def _problems(step: Step) -> list[Problem]:
    if step.new is None or step.outcome == Outcome.HELD:
        return step.problems
    found = (*step.new.state.arrival_problems, *step.new.derived.problems)
    return [each for each in found if each.code != UNRESOLVED_LINK]
