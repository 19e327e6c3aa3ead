import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.problems import ProblemError
from catalog.search.isis import parse_isis, spelled_out
from catalog.search.isis.errors import DEEPEST_NESTING, LONGEST_EXPRESSION, MOST_TERMS
from catalog.search.isis.parser import written_as_term
from catalog.search.isis.spelling import as_key
from catalog.search.query.tree import And, Everything, Key, Not, Or, Together

A, B, C = Key("A"), Key("B"), Key("C")
PIECES = st.sampled_from([*'ab É*+^()$."#/,1<«', " and ", " OR ", "not ", "(F)", "(g)", "/(7)"])


def fault(typed, **options):
    with pytest.raises(ProblemError) as raised:
        parse_isis(typed, **options)
    problem = raised.value.problem
    return problem.code.removeprefix("isis-"), problem.params["position"]


@pytest.mark.parametrize(
    ("typed", "tree"),
    [
        (" ", Everything()),
        ("educación   rural", Key("EDUCACION RURAL")),
        ("Borges, J. L.", Key("BORGES, J. L")),
        ("ORO andino", Key("ORO ANDINO")),
        ("1990/91", Key("1990/91")),
        ("educ$", Key("EDUC", True)),
        ('"educ$"', Key("EDUC", True)),
        ('"educ"$', Key("EDUC", True)),
        ('"paz $"', Key("PAZ ", True)),
        ("“Córdoba (Argentina) and C++”", Key("CORDOBA (ARGENTINA) AND C++")),
        ("a / ( 80, 076 )", Key("A", tags=("076", "080"))),
        ("(a + b/(1,2))/(2,3)", Or((Key("A", tags=("002", "003")), Key("B", tags=("002",))))),
        ("a+b*c", Or((A, And((B, C))))),
        ("(a+b)*c", And((Or((A, B)), C))),
        ("a^b*c", And((A, Not(B), C))),
        ("a And Not b oR c", Or((And((A, Not(B))), C))),
        ("a and nota", And((A, Key("NOTA")))),
        ("a(g)b(F)c", Together(A, Together(B, C, "occurrence"), "field")),
        ("a (F) b . . c", Together(A, Together(B, C, "at_most", 2), "occurrence")),
        ("a $$ b . c", Together(Together(A, B, "exactly", 2), C, "at_most", 1)),
        ("a$ $ $ b", Together(Key("A", True), B, "exactly", 2)),
        ("(f) + (g)", Or((Key("F"), Key("G")))),
    ],
)
def test_expressions_are_read_as_isis_reads_them(typed, tree):
    assert parse_isis(typed) == tree


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("a *", ("missing-term", 4)),
        ("a * + b", ("missing-term", 5)),
        ("$", ("missing-term", 1)),
        ('a + ""', ("missing-term", 5)),
        ("a AND", ("missing-term", 6)),
        ("cordoba (argentina)", ("missing-operator", 9)),
        ("educ$ rural", ("missing-operator", 7)),
        ("a * (b + c", ("unclosed-parenthesis", 5)),
        ("a * b)", ("unopened-parenthesis", 6)),
        ('a * "b', ("unclosed-quote", 5)),
        ("a/(titulo)", ("bad-qualifier", 2)),
        ("a + #4", ("unknown-search", 5)),
    ],
)
def test_an_error_names_its_cause_and_place(typed, expected):
    assert fault(typed) == expected


def test_the_message_points_at_the_place():
    with pytest.raises(ProblemError) as raised:
        parse_isis("historia * + arte")
    assert str(raised.value.problem) == "A term is missing at character 12: historia * ▸+ arte"


def test_the_public_may_not_name_fields():
    assert fault("a * b/(99)", public=True) == ("public-qualifier", 6)


def test_length_nesting_and_terms_are_limited():
    assert parse_isis("(" * DEEPEST_NESTING + "a" + ")" * DEEPEST_NESTING) == A
    assert fault("(" * 500 + "a") == ("too-deep", DEEPEST_NESTING + 1)
    assert fault("a" * 10**6) == ("too-long", LONGEST_EXPRESSION + 1)
    assert len(parse_isis("+".join("a" * MOST_TERMS)).parts) == MOST_TERMS
    assert fault("+".join("a" * (MOST_TERMS + 1)))[0] == "too-many-terms"


def test_an_earlier_search_stands_as_if_in_parentheses():
    history = {1: "a + b", 2: "#1 * c"}.get
    assert parse_isis("#1 * c", history=history) == And((Or((A, B)), C))
    assert spelled_out('#2 ^ "#1"', history) == '((a + b) * c) ^ "#1"'


def test_searches_that_double_or_name_themselves_are_refused_at_their_mention():
    def doubling(number):
        return f"#{number - 1} + #{number - 1}" if number else "a"

    assert fault("b * #25", history=doubling) in [("too-many-terms", 5), ("too-long", 5)]
    assert fault("b * #1", history={1: "#1"}.get) == ("too-deep", 5)


@given(st.lists(PIECES).map("".join) | st.text())
def test_any_text_is_either_read_or_refused_with_a_place_in_it(typed):
    history = {1: "x + y"}.get
    try:
        tree = parse_isis(typed, history=history)
    except ProblemError as error:
        position = error.problem.params["position"]
        assert 1 <= position <= len(typed) + 1
    else:
        assert tree == Everything() or parse_isis(spelled_out(typed, history)) == tree


@given(st.lists(PIECES).map("".join).map(as_key).filter(bool))
def test_a_key_of_the_dictionary_can_always_be_written_as_a_term(key):
    assert parse_isis(written_as_term(key)) == Key(key)
