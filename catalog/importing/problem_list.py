"""An import's problems for the screen: counted by kind, and a page at a time."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from django.db.models import Count, F, Func, JSONField, Min, Q, Value

from catalog.importing.report import EntryProblem, problems_in
from catalog.models import Import
from catalog.models.imports import Outcome
from catalog.records.problems import Problem

_BATCH = 2000


class Kind(NamedTuple):
    example: Problem
    times: int


def problem_kinds(job: Import) -> list[Kind]:
    """Causes of rejection first, then the commonest."""
    entries = job.entries.with_problems(of_discarded=False)
    codes = Func(
        F("found"), Value("$[*].code"), function="jsonb_path_query_array", output_field=JSONField()
    )
    groups = entries.values_list("outcome", codes).annotate(Count("position"), Min("position"))
    times: Counter[str] = Counter()
    rejecting: set[str] = set()
    firsts = []
    for outcome, its_codes, count, first in groups:
        for code in its_codes:
            times[code] += count
        rejecting.update(its_codes if outcome == Outcome.REJECTED else ())
        firsts.append(first)
    seen = problems_in(entries.filter(position__any=firsts).order_by("-position"))
    examples = {each.problem.code: each.problem for each in seen}
    order = sorted(examples, key=lambda code: (code not in rejecting, -times[code], code))
    return [Kind(examples[code], times[code]) for code in order]


def some_problems(job: Import, code: str, start: int, count: int) -> list[EntryProblem]:
    """In file order; of one kind, if `code` is not blank."""
    wanted = Q(found__contains=[{"code": code}]) if code else Q()
    found = (
        each
        for entries in job.entries.stretches(_BATCH)
        for each in problems_in(entries.with_problems(of_discarded=False).filter(wanted))
        if code in ("", each.problem.code)
    )
    return list(islice(found, start, start + count))
