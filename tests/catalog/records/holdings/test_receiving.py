import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.holdings.coverage import Held, holds
from catalog.records.holdings.receiving import add_issue
from catalog.records.problems import ProblemError


@pytest.mark.parametrize(
    ("before", "issue", "after"),
    [
        (" ^d1982 ^v5%^d1983^v6(1-2,4)", (1983, 6, 3), " ^d1982 ^v5%^d1983^v6(1-4)"),
        ("^d1983^v6(1-2)", (1984, 7, 1), "^d1983^v6(1-2)%^d1984^v7(1)"),
        ("^d1983^v6%^d1986^v9", (1984, 7, 1), "^d1983^v6%^d1984^v7(1)%^d1986^v9"),
        ("1992, vol 4 (1, 3-5)", (1992, 4, 7), "1992, vol 4 (1, 3-5, 7)"),
        ("1988, año 2 (1-3)", (1989, 3, 1), "1988, año 2 (1-3)%1989, año 3 (1)"),
        ("1992 (8)", (1993, None, 11), "1992 (8)%1993 (11)"),
        ("1992 4(8)", (1993, 5, 1), "1992 4(8)%1993 5(1)"),
        ("  \x1fd1992", (1993, 5, 1), "  \x1fd1992%  \x1fd1993\x1fv5(1)"),
        ("1990 (1/2,4 p1)", (1990, None, 4), "1990 (1/2,4)"),
        ("1964 (1058-64,66)", (1964, None, 1065), "1964 (1058-1066)"),
        ("1964 (499,12)", (1964, None, 500), "1964 (12,499-500)"),
        ("^d1983^v6(1-2)", (1983, 6, None), "^d1983^v6"),
        ("^d1983^v(1-2)", (1983, None, None), "^d1983"),
        ("^d1983^v6(1-2)", (1983, 6, 2), "^d1983^v6(1-2)"),
        ("^d1979-81^v2-4", (1980, 3, 2), "^d1979-81^v2-4"),
        ("^d1983^v6(1-", (1983, 6, 2), "^d1983^v6(1-%^d1983^v6(2)"),
    ],
)
def test_a_received_issue_is_written_like_its_neighbours(before, issue, after):
    assert add_issue(before.split("%"), *issue) == after.split("%")


def test_the_first_statement_follows_the_style_asked_for():
    assert add_issue([], 1991, 3, 1) == ["^d1991^v3(1)"]
    assert add_issue([], 1991, 3, 1, style="bibes") == ["1991, vol 3 (1)"]


def test_an_impossible_year_is_refused():
    with pytest.raises(ProblemError, match="87 is out of range"):
        add_issue([], 87, 1, 1)


@given(
    st.lists(st.tuples(st.integers(1990, 1991), st.integers(1, 2), st.integers(95, 105))),
    st.sampled_from(["bibun", "bibes", "plain"]),
)
def test_exactly_the_issues_received_are_held(received, style):
    statements = []
    for issue in received:
        statements = add_issue(statements, *issue, style=style)
    for issue in [(1990, 1, number) for number in range(94, 107)] + received:
        assert holds(statements, *issue) is (Held.YES if issue in received else Held.NO)
