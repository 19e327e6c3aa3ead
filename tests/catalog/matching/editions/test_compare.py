"""The Spanish cases are model-labelled."""

from catalog.matching.editions.compare import Verdict, compare
from catalog.matching.editions.profile import make_profile
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.record import Field, Record
from tests.catalog.matching.editions.books import ISBN, SAME_ISBN, book, textbook, verdict


def from_marc(*fields):
    built = [Field.marc(tag, indicators, rest.items()) for tag, indicators, rest in fields]
    return make_profile(describe(Crosswalked(Record(built, "00000nam a2200000 a 4500"))))


def test_initials_abbreviations_and_copyright_dates_do_not_part_two_records():
    one = from_marc(
        ("100", "1 ", {"a": "Quiroga, Horacio."}),
        ("245", "10", {"a": "Cuentos de la selva."}),
        ("260", "  ", {"a": "Buenos Aires :", "b": "Losada,", "c": "1994"}),
    )
    other = from_marc(
        ("100", "1 ", {"a": "QUIROGA, H."}),
        ("245", "10", {"a": "Cuentos de la selva."}),
        ("260", "  ", {"a": "Bs. As. :", "b": "Editorial Losada,", "c": "c1994"}),
    )
    assert verdict(one, other) is Verdict.SAME


def test_a_marked_article_and_an_edition_in_words_match_their_marc_forms():
    other = from_marc(
        ("245", "13", {"a": "El principito"}),
        ("250", "  ", {"a": "Segunda edición"}),
        ("260", "  ", {"b": "Emecé Editores,", "c": "1992"}),
    )
    assert verdict(book("| <El> principito | 2a ed. | Emecé | 1992"), other) is Verdict.SAME


def test_both_lengths_of_an_isbn_are_one_isbn():
    one, other = (
        book("| Rayuela ||| 1995", isbns=[ISBN]),
        book("| Rayuela : novela", isbns=[SAME_ISBN]),
    )
    assert verdict(one, other) is Verdict.SAME


def test_two_bare_generic_titles_go_to_review_without_conflict():
    bare = book("| Antología")
    assert verdict(bare, bare) is Verdict.REVIEW
    full = book("Darío, Rubén | Antología | | Losada | 1980")
    assert verdict(bare, full) is Verdict.DIFFERENT
    assert not compare(bare, full).conflict


def test_records_without_a_title_never_merge():
    assert verdict(textbook("", isbns=[ISBN]), textbook("", isbns=[ISBN])) is not Verdict.SAME


def test_reasons_name_their_aspect_and_put_the_gravest_first():
    found = compare(book("| Lengua 6 | 2a ed. | Aique | 2001"), book("| Lengua 6 | 3a ed. | Aique"))
    first = found.reasons[0]
    assert (first.tag, first.code, str(first)) == (
        "edition",
        "edition_veto",
        "The editions differ: 2 / 3.",
    )
    assert found.differences == {"edition"}
    assert {reason.tag for reason in found.reasons} == {"edition", "title", "publisher"}
