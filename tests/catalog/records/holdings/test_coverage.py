import pytest

from catalog.records.holdings.coverage import Held, holds, years_held

STATEMENTS = [
    "^d1979-81^v2-4",
    "^d1987^v5(1-3,6 p1)",
    "^d1988^v6(ene-mar)",
    "^d1990",
    "^d1991^v(40-44)",
    "1999 ilegible",
]


def test_years_that_touch_are_joined_and_unreadable_statements_ignored():
    assert years_held(STATEMENTS) == [(1979, 1981), (1987, 1988), (1990, 1991)]


@pytest.mark.parametrize(
    ("year", "volume", "number", "answer"),
    [
        (1987, 5, 3, Held.YES),
        (1987, 5, 4, Held.NO),
        (1987, 5, 6, Held.PROBABLY),
        (1987, 6, None, Held.NO),
        (1980, 3, None, Held.YES),
        (1980, 3, 2, Held.PROBABLY),
        (1979, 4, None, Held.PROBABLY),
        (1988, 6, 1, Held.PROBABLY),
        (1990, 8, 1, Held.PROBABLY),
        (1991, None, 42, Held.YES),
        (1991, None, 45, Held.NO),
        (None, 5, 2, Held.YES),
        (None, 30, None, Held.NO),
        (None, None, 41, Held.YES),
        (1985, None, None, Held.NO),
        (None, None, None, Held.YES),
    ],
)
def test_the_answer_is_only_as_sure_as_the_statement(year, volume, number, answer):
    assert holds(STATEMENTS, year, volume, number) is answer


def test_a_library_without_statements_holds_nothing():
    assert not holds([])
