"""What an import did, or would do."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext

from catalog.files.tables.headings import COLUMN_ROLES
from catalog.formats.registry import get_format
from catalog.formats.spreadsheet.kinds import TABLE_KINDS
from catalog.formats.spreadsheet.rows import ROW_KINDS
from catalog.importing.planning import Step
from catalog.models import Import, ImportEntry
from catalog.models.imports import Outcome
from catalog.records.problems import Problem

_LISTED_OF_A_KIND = 20
_LISTED_REJECTIONS = 1000
_BATCH = 2000


class EntryProblem(NamedTuple):
    position: int
    offset: int
    outcome: str
    record_id: int | None
    problem: Problem

    def __str__(self) -> str:
        if self.outcome == Outcome.REJECTED:
            template = gettext("Record %(position)s, at byte %(offset)s, was rejected: %(cause)s")
        else:
            template = gettext("Record %(position)s: %(cause)s")
        return template % {**self._asdict(), "cause": self.problem.render(gettext)}


@dataclass(slots=True)
class Report:
    """It lists the first problems of each kind, and counts them all."""

    job: Import
    listed: list[EntryProblem] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    # Only in a preview: what would be replaced or removed, those that lose most first.
    changes: list[dict[str, Any]] = field(default_factory=list)
    copies_removed: int = 0
    questions: list[Problem] = field(default_factory=list)  # guesses that nobody has confirmed

    def add(self, problems: Iterable[EntryProblem]) -> None:
        for each in problems:
            self.counts[each.problem.code] += 1
            most = _LISTED_REJECTIONS if each.outcome == Outcome.REJECTED else _LISTED_OF_A_KIND
            if self.counts[each.problem.code] <= most:
                self.listed.append(each)

    def warnings(self) -> list[str]:
        lines = [Problem.from_json(each).render(gettext) for each in self.job.problems]
        lines += map(_as_a_warning, self.questions)
        lines += map(str, sorted(self.listed, key=lambda each: each.outcome != Outcome.REJECTED))
        if unlisted := self.counts.total() - len(self.listed):
            lines.append(gettext("More warnings of these kinds: %(count)s.") % {"count": unlisted})
        return lines

    def to_json(self) -> dict[str, Any]:
        job = self.job
        return {
            "import": job.pk,
            "container": job.container,
            "format": get_format(job.format).family,
            "variant": job.format,
            "encoding": job.encoding,
            "read": job.read,
            "created": job.created,
            "updated": job.updated,
            "unchanged": job.unchanged,
            "rejected": job.rejected,
            "set_aside": job.set_aside,
            "items": job.items,
            "rows": job.rows,
            **({} if job.pk else {"changes": self.changes, "copies_removed": self.copies_removed}),
            "warnings": self.warnings(),
            "warning_counts": dict(self.counts),
        }


def _as_a_warning(question: Problem) -> str:
    guess = str(question.params["guess"])
    answers = {"ask-column": COLUMN_ROLES, "ask-table": TABLE_KINDS, "ask-row": ROW_KINDS}
    if question.code not in answers:
        return f"{question.render(gettext)} (--invert-names)"
    answer = gettext(answers[question.code].get(guess, guess))
    return gettext("%(question)s It was taken to be: %(answer)s.") % {
        "question": question.render(gettext),
        "answer": answer,
    }


def tally(job: Import, steps: Iterable[Step]) -> None:
    for step in steps:
        job.items += step.copies
        match step.outcome:
            case Outcome.CREATED:
                job.created += 1
            case Outcome.UPDATED:
                job.updated += 1
            case Outcome.REJECTED:
                job.rejected += 1
            case Outcome.SET_ASIDE:
                job.set_aside += 1
            case _:
                job.unchanged += 1


def report_of(job: Import) -> Report:
    report = Report(job)
    report.add(entry_problems(job))
    return report


def entry_problems(job: Import, after: int = 0) -> Iterator[EntryProblem]:
    """In file order. For a record that the import wrote, they are those that it still has."""
    for entries in job.entries.stretches(_BATCH, after):
        yield from problems_in(entries.with_problems())


def problems_in(entries: "QuerySet[ImportEntry, Any]") -> Iterator[EntryProblem]:
    """`entries` come from `with_problems`."""
    columns: list[str] = ["position", "offset", "outcome", "record", "found"]
    for *where, found in entries.values_list(*columns):
        yield from (EntryProblem._make((*where, Problem.from_json(each))) for each in found)


def rejected_bytes(job: Import) -> Iterator[bytes]:
    """The rejected entries as they were in the file, to mend and import again."""
    rejected = job.entries.filter(outcome=Outcome.REJECTED).order_by("position")
    for raw in rejected.values_list("raw", flat=True).iterator(chunk_size=100):
        yield bytes(raw or b"")
