import re

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.holdings.statement import MAX_LENGTH, parse_holdings
from tests.shared_data import shared_file


def spelled_out(text):
    def spell(run):
        issues = ",".join(
            f"{'' if each.unit == 'number' else each.unit}{each.span}{each.part}"
            for each in run.issues
        )
        parts = (run.years, run.volumes and f"v{run.volumes}", run.section, issues and f"n{issues}")
        return " ".join(str(part) for part in parts if part)

    return " | ".join(map(spell, parse_holdings(text).runs))


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("^d1978^v1 (1 )", "1978 v1 n1"),
        (" ^d1979-81 ^v2-4", "1979-1981 v2-4"),
        ("^d1983^v6(1-2,4)", "1983 v6 n1-2,4"),
        ("^d1975^v(1 -13,15-24, 27-45)", "1975 n1-13,15-24,27-45"),
        ("^d1987^v5 t1(3) t2(1,3) t3-4", "1987 v5 t1 n3 | 1987 v5 t2 n1,3 | 1987 v5 t3-4"),
        ("^d1972^v28(1-8,9 p1, 10 p2, 11-12)", "1972 v28 n1-8,9p1,10p2,11-12"),
        ("^d1965^v15(ene, mar-set)", "1965 v15 nmonth1,month3-9"),
        ("^d1987^v36(summer)", "1987 v36 nseason2"),
        ("^d1882-99^v1 -17", "1882-1899 v1-17"),
        ("^d1900-83^v18-102", "1900-1983 v18-102"),
        ("^d1994 ^v15/16", "1994 v15-16"),
        ("^D1980^V3;5", "1980 v3 | 1980 v5"),
        ("1992, vol 4 (1,3-5)", "1992 v4 n1,3-5"),
        ("1990 (1-2,4,6)", "1990 n1-2,4,6"),
        ("1988, año 2 (1-3)", "1988 v2 n1-3"),
        ("1988, tomo 2, nº 1-3", "1988 v2 n1-3"),
        ("  \x1fd1927\x1fv72(5)\x1fv73(2,4-6)", "1927 v72 n5 | 1927 v73 n2,4-6"),
        ("^d1964^v(1058-64,1066-68)", "1964 n1058-1064,1066-1068"),
        ("^v(1692,95,1708,10-12)", "n1692,1695,1708,1710-1712"),
        ("1954 15/16(7-12,1-6)", "1954 v15-16 n7-12,1-6"),
        ("1976/77", "1976-1977"),
        ("1959/60-67/68 11-19", "1959-1968 v11-19"),
        ("1998-02", "1998-2002"),
        ("l964-71", "1964-1971"),
        ("^v1972^v(186-88)", "1972 n186-188"),
        ("2004,2008-2012", "2004 | 2008-2012"),
        ("1985 1985(1-4)", "1985 v1985 n1-4"),
        ("1960 64D(5-6)", "1960 v64 D n5-6"),
        ("1990 (nov-feb)", "1990 nmonth11-14"),
        ("v.1(1990)-v.10(1999)", "1990-1999 v1-10"),
        ("v.5:no.1-4(1987)", "1987 v5 n1-4"),
    ],
)
def test_a_statement_is_read_as_its_writer_meant(text, meaning):
    assert spelled_out(text) == meaning


@pytest.mark.parametrize(
    "text",
    [
        *("", "^d", "completa", "965 42", "19602 26(1)", "1979-73", "1990,92", "1924 (?)"),
        *("1960 50(9-12", "1969 (198-195)", "1938 35(55.75)", "1960 (Uruguay)", "1990 (ju)"),
        *("1961 11 - 1965 15", "1973 45(1-5) (1-3)", "1990 (" + "1," * MAX_LENGTH + "1)"),
    ],
    ids=lambda text: text[:20],
)
def test_a_doubtful_statement_is_not_guessed_at(text):
    assert parse_holdings(text) is None


@given(st.text("0123456789 ()-,/;.^dvtl[]pn\x1f") | st.text())
def test_any_text_gives_forward_spans_or_nothing(text):
    for prefix in ("", "1990 "):
        holdings = parse_holdings(prefix + text)
        for run in holdings.runs if holdings else ():
            spans = [run.years, run.volumes, *run.numbers]
            assert all(span.first <= span.last for span in spans if span)


def test_real_statements_are_read_without_losing_or_inventing_a_number():
    with shared_file("bibun-serials/BIB_TODOS2.mrc").open("rb") as file:
        records = pymarc.MARCReader(file, force_utf8=True)
        fields = [field for record in records for field in record.get_fields("080")]
    assert len(fields) == 16_239
    read = 0
    for field in fields:
        holdings = parse_holdings("".join(f"^{code}{text}" for code, text in field.subfields))
        assert holdings == parse_holdings(field.value())
        if holdings is None:
            continue
        read += 1
        years = holdings.runs[0].years
        if typed_year := re.match(r"[0-9]{4}", field.value()):
            assert years.first == int(typed_year[0])
            assert years.last <= 2024
        lists = re.findall(r"\((.*?)\)(?![,)])", field.value())
        if all(re.fullmatch("[0-9, -]+", each) for each in lists):
            typed = [re.findall("[0-9]+", entry) for each in lists for entry in each.split(",")]
            spans = [span for run in holdings.runs for span in run.numbers]
            for ends, span in zip(typed, spans, strict=True):
                assert f"{span.first:06}".endswith(ends[0])
                assert f"{span.last:06}".endswith(ends[-1])
    assert read / len(fields) >= 0.99
