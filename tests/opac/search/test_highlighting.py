from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.search.isis import parse_isis
from catalog.search.query.plain import parse_plain
from opac.search.highlighting import Marker


def marked(query, text):
    return Marker.of(query).marked(text).replace("<mark>", "[").replace("</mark>", "]")


@pytest.mark.parametrize(
    ("typed", "text", "expected"),
    [
        ("educaciones", "EDUCACIÓN física", "[EDUCACIÓN] física"),
        ("psicologia", "Psicologi\u0301a", "[Psicologi\u0301a]"),
        ("cuentos de la selva", "Cuentos de la selva", "[Cuentos] de la [selva]"),
        ("dino*", "Los dinosaurios", "Los [dinosaurios]"),
        ("c++", "C++ y C", "[C++] y C"),
        ("amp", "amp & <b>", "[amp] &amp; &lt;b&gt;"),
    ],
)
def test_words_are_marked_as_the_search_finds_them(typed, text, expected):
    assert marked(parse_plain(typed), text) == expected


def test_an_expert_search_marks_its_terms_but_not_those_it_rules_out():
    query = parse_isis("(AGUA (F) SUEL$) ^ RIO", public=True)
    assert marked(query, "Agua, suelos y río") == "[Agua], [suelos] y río"


@given(st.text(max_size=40))
def test_marking_changes_no_text_and_lets_no_markup_through(text):
    html = Marker.of(parse_plain(text)).marked(text).replace("<mark>", "").replace("</mark>", "")
    assert "<" not in html
    assert unescape(html) == text
