"""Statements that end in a dash, and years in parentheses, as CEPAL bases write them."""

from datetime import UTC, datetime

import pytest

from catalog.records.holdings.coverage import Held, holds, years_held
from catalog.records.holdings.gaps import Gap, gaps
from catalog.records.holdings.numbering import Issues, Span
from catalog.records.holdings.receiving import add_issue
from catalog.records.holdings.statement import Run, parse_holdings

THIS_YEAR = datetime.now(UTC).year


def one(value):
    return Span(value, value)


@pytest.mark.parametrize("text", ["1989-", "1989 - ", "^d1989-", "1989-.", "1989-^v"])
def test_a_closing_dash_leaves_the_years_open(text):
    assert parse_holdings(text).runs == (Run(one(1989), is_open=True),)


@pytest.mark.parametrize(
    "text", ["1990 v5-", "1990 5-", "1990, vol 5-", "^d1990-^v5-", "1990- v.5-", "v.5(1990)-"]
)
def test_a_closing_dash_leaves_the_volumes_open(text):
    assert parse_holdings(text).runs == (Run(one(1990), one(5), is_open=True),)


def test_a_run_may_open_at_an_issue():
    [run] = parse_holdings("1990 5(3)-").runs
    assert run == Run(one(1990), one(5), (Issues(one(3)),), is_open=True)


def test_a_year_in_parentheses_is_incomplete_and_not_an_issue():
    assert parse_holdings("1987, (1988), 1989-").runs == (
        Run(one(1987)),
        Run(one(1988), is_incomplete=True),
        Run(one(1989), is_open=True),
    )
    assert parse_holdings("1987 (1988)").runs[0].numbers == [one(1988)]


@pytest.mark.parametrize("text", ["-", "-1989", "v.1- v.10", "1989-, 1995-", "1989- v5", "1 (2-"])
def test_a_dash_anywhere_else_is_not_guessed_at(text):
    assert parse_holdings(text) is None


@pytest.mark.parametrize(
    ("statement", "asked", "answer"),
    [
        ("1989-", (1988,), Held.NO),
        ("1989-", (1989,), Held.YES),
        ("1989-", (THIS_YEAR,), Held.YES),
        ("1989-", (THIS_YEAR + 1,), Held.NO),
        ("1989-", (1995, 7, 2), Held.PROBABLY),
        ("1990 v5-", (1995,), Held.YES),
        ("1990 v5-", (1995, 4), Held.NO),
        ("1990 v5-", (None, 9), Held.PROBABLY),
        ("1990 5(3)-", (1990, 5, 2), Held.NO),
        ("1990 5(3)-", (1990, 5, 4), Held.PROBABLY),
        ("1990 5(3)-", (1991, 6, 1), Held.PROBABLY),
        ("(1988), 1990-", (1989,), Held.NO),
    ],
)
def test_an_open_run_covers_what_came_out_since(statement, asked, answer):
    assert holds([statement], *asked) == answer


def test_an_open_run_reaches_this_year():
    assert years_held(["(1988), 1990-"]) == [one(1988), Span(1990, THIS_YEAR)]


@pytest.mark.parametrize(
    ("statements", "missing"),
    [
        (["1985", "1989-"], [Gap(Span(1986, 1988))]),
        (["1989-", "1995"], []),
        (["1990 v5-", "1995 v10"], []),
        (["1987 v2", "1990 v5-"], [Gap(Span(1988, 1989), Span(3, 4))]),
    ],
)
def test_gaps_come_only_before_an_open_run(statements, missing):
    assert gaps(statements) == missing


@pytest.mark.parametrize(
    ("before", "issue", "after"),
    [
        (["1989-"], (2020, 31, 2), ["1989-"]),
        (["1989-"], (1989, None, 2), ["1989-"]),
        (["1990 5-"], (1988, 3, 1), ["1988 3(1)", "1990 5-"]),
        (["1990 5(3)-"], (1990, 5, 4), ["1990 5(3)-"]),
        (["1990 5(3)-"], (1990, 5, 2), ["1990 5(2-3)-"]),
        (["1990 5(3)-"], (1990, 5, None), ["1990 5-"]),
        (["(1988)"], (1988, None, 2), ["(1988)", "1988 (2)"]),
    ],
)
def test_an_issue_is_added_only_where_the_statement_does_not_cover_it(before, issue, after):
    assert add_issue(before, *issue, style="plain") == after
