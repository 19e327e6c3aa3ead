"""An import's problems for the screen: counted by kind, and a page at a time."""

from typing import NamedTuple

import orjson

from catalog.importing.report import EntryProblem
from catalog.models import Import
from catalog.models.sql import select
from catalog.records.problems import Problem

# As in `report.entry_problems`, a record that the import wrote has the problems that it still has.
_PROBLEMS = """
    FROM catalog_importentry entry LEFT JOIN catalog_catalogrecord record
        ON record.id = record_id AND outcome IN ('created', 'updated') AND NOT discarded,
    jsonb_array_elements(
        coalesce(problems, '[]') || coalesce(arrival_problems, '[]')
            || coalesce(rule_problems, '[]')
    ) WITH ORDINALITY found (problem, place)
    WHERE job_id = %s
"""


class Kind(NamedTuple):
    example: Problem
    times: int


def problem_kinds(job: Import) -> list[Kind]:
    rows = select(
        f"""
        SELECT min(problem::text), count(*) {_PROBLEMS} GROUP BY problem->>'code'
        ORDER BY bool_or(outcome = 'rejected') DESC, 2 DESC, 1
        """,
        job.pk,
    )
    return [Kind(Problem.from_json(orjson.loads(stored)), times) for stored, times in rows]


def some_problems(job: Import, code: str, start: int, count: int) -> list[EntryProblem]:
    """In file order; of one kind, if `code` is not blank."""
    rows = select(
        f"""
        SELECT position, "offset", outcome, record_id, problem {_PROBLEMS}
            AND %s IN ('', problem->>'code')
        ORDER BY position, place OFFSET %s LIMIT %s
        """,
        job.pk,
        code,
        start,
        count,
    )
    return [
        EntryProblem(position, offset, outcome, id_, Problem.from_json(orjson.loads(stored)))
        for position, offset, outcome, id_, stored in rows
    ]
