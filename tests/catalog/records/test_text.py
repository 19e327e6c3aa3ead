import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.records.call_numbers import shelf_key
from catalog.records.filing import read_filing_marks, skip_article
from catalog.records.identifiers import find_issn, is_valid_isbn, isbn_key
from catalog.records.record import Field
from catalog.records.text import fold, folded_for_index, sort_key, words, words_keeping_enye

TEXTS = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=30)


def test_words_lose_accents_case_and_punctuation():
    assert words("¿Campaña POLÍTICA? C++, c# y l'œuvre") == (
        ["campana", "politica", "c++", "c#", "y", "l", "oeuvre"]
    )


def test_combining_accents_fold_like_composed_ones():
    assert words(unicodedata.normalize("NFD", "Psicología")) == ["psicologia"]


@given(st.lists(TEXTS | st.sampled_from(["C++", "n# 3", "Ñandú, el"]), max_size=5))
def test_folding_many_texts_at_once_gives_each_ones_words(texts):
    assert [each.split() for each in folded_for_index(texts)] == list(map(words, texts))


@given(st.text(st.characters(max_codepoint=255), max_size=12))
def test_latin1_text_folds_as_it_would_beside_any_other_script(text):
    beside = f"{text} я"
    assert fold(text) == fold(beside)[:-2]
    assert words(text) == words(beside)[:-1]
    assert words_keeping_enye(text) == words_keeping_enye(beside)[:-1]


def test_spanish_order_goes_word_by_word_with_enye_after_n_and_numbers_by_value():
    ordered = ["Ano", "anzuelo", "Año", "aorta", "San Luis", "Sandía", "Tomo 2", "Tomo 10"]
    assert all(one < other for one, other in pairwise(map(sort_key, ordered)))


@pytest.mark.parametrize(
    "ordered",
    [
        ["641", "641.5", "641.555", "641.5945", "641.596"],
        ["863 G216", "863 G22"],
        ["52 BOT", "573(038) PER", "82 BOR", "821.134 A1"],
        ["863 B7 v. 2", "863 B7 v. 10"],
        ["QA9 B3", "QA76.9 A2", "QA101 C1"],
    ],
)
def test_call_numbers_follow_the_shelves(ordered):
    assert all(one < other for one, other in pairwise(map(shelf_key, ordered)))


@pytest.mark.parametrize(
    ("typed", "shown", "filed"),
    [
        ("<El> sueño de los héroes", "El sueño de los héroes", "sueño de los héroes"),
        ("<¿>Quién habla?", "¿Quién habla?", "Quién habla?"),
        ("<20=veinte> poemas de amor", "20 poemas de amor", "veinte poemas de amor"),
    ],
)
def test_angle_brackets_say_how_a_title_files(typed, shown, filed):
    assert read_filing_marks(typed) == (shown, filed)


@pytest.mark.parametrize(
    ("title", "skipped"),
    [("El castillo", 3), ("A sangre fría", 0), ("El Salvador", 0), ("Elena", 0)],
)
def test_only_real_articles_are_skipped(title, skipped):
    assert skip_article(title).nonfiling == skipped


def test_an_isbn_has_one_key_however_it_is_written():
    spellings = ["84-376-0494-X", "ISBN 843760494x (rúst.)", "978-84-376-0494-7", "9788437604947"]
    assert set(map(isbn_key, spellings)) == {"9788437604947"}


def test_an_isbn_with_a_wrong_check_digit_keeps_its_digits():
    assert not is_valid_isbn("84-376-0494-1")
    assert isbn_key("84-376-0494-1") == "8437604941"


def test_an_issn_is_found_inside_other_text():
    assert find_issn("ISSN 0328 228x (papel)") == "0328-228X"


@given(st.lists(st.tuples(st.sampled_from("abz19"), st.text("áb c,", max_size=6)), min_size=1))
def test_subfields_come_back_as_they_were_put(subfields):
    assert Field.marc("245", "10", subfields).subfields == subfields
    assert Field.isis(18, [("", "x"), *subfields]).subfields == [("", "x"), *subfields]
