import re

from hypothesis import given
from hypothesis import strategies as st

from catalog.protocols.cql.syntax import Boolean, Clause, SortKey, read_cql
from catalog.protocols.cql.translation import literal


def bare(term):
    return Clause("cql.serverchoice", "=", (), term)


def test_operators_bind_equally_from_the_left():
    assert read_cql("a OR b and c").query == Boolean(
        "and", Boolean("or", bare("a"), bare("b")), bare("c")
    )


def test_a_keyword_is_a_term_where_only_a_term_can_stand():
    assert read_cql('and or "not"').query == Boolean("or", bare("and"), bare("not"))


def test_names_lose_their_case_and_terms_keep_it():
    query, keys = read_cql("DC.Title cql.ANY/cql.Relevant Año sortBy dc.Date/sort.descending")

    assert query == Clause("dc.title", "any", ("relevant",), "Año")
    assert keys == (SortKey("dc.date", ("descending",)),)


def test_a_prefix_holds_only_inside_its_parentheses():
    query = read_cql('(> dc = "http://zing.z3950.org/cql/bath/2.0/" dc.isbn=1) or dc.title=a').query

    assert (query.left.index_name, query.right.index_name) == ("bath.isbn", "dc.title")


@given(st.text('ab "\\()=/\n', max_size=20) | st.text(max_size=20))
def test_any_text_survives_being_quoted(text):
    escaped = re.sub(r'(["\\])', r"\\\1", text)

    assert literal(read_cql(f'title = "{escaped}"').query.term) == text
