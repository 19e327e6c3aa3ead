import pytest

from catalog.records.holdings.gaps import gaps


@pytest.mark.parametrize(
    ("statements", "missing"),
    [
        ("1979-81 2-4%1982 5(2-4)%1983 6(1-2,4)", ["1982 v5 n1", "1983 v6 n3"]),
        ("1989 5%1987 3", ["1988 v4"]),
        ("1974 15%1976 16", []),
        ("1960%1963-64", ["1961-1962"]),
        ("1992 (8)%1993 (11-14)", ["1992-1993 n9-10"]),
        ("1991, vol 3 (10,12)%1991, vol 4 (13-15)", ["1991 v3 n11"]),
        ("1990 (100-110)%1992 (111-120)", []),
        ("1990 (100-110)%1991%1992 (130)", []),
        ("1961 9%1962%1963 11", []),
        ("1990 4(1-3)%1990 4(5)", ["1990 v4 n4"]),
        ("1990 (1,999999)", ["1990 n2-999998"]),
        ("ilegible", []),
    ],
)
def test_gaps_are_what_the_numbering_shows_to_be_missing(statements, missing):
    def spell(gap):
        parts = (gap.years, gap.volumes and f"v{gap.volumes}", gap.numbers and f"n{gap.numbers}")
        return " ".join(str(part) for part in parts if part)

    assert [spell(gap) for gap in gaps(statements.split("%"))] == missing
