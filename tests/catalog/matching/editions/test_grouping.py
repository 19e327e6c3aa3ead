from itertools import permutations

import pytest

from benchmarks.matching_rules import MemoryCatalogue, accuracy, read_descriptions, read_pairs
from catalog.matching.editions.grouping import MOST_REVIEWS, Choice, choose_title
from catalog.matching.editions.profile import make_profile
from tests.catalog.matching.editions.books import book
from tests.shared_data import shared_file

ISBN = ["950-07-0198-7"]


def facundo(rest, **facts):
    return book(f"Sarmiento, D. F. | Facundo | {rest}", **facts)


OF_1980, OF_1994 = facundo("| Losada | 1980"), facundo("| Losada | 1994")
UNDATED = facundo("| Losada")


def groupings(**profiles):
    """The distinct outcomes over every order of import."""
    outcomes = set()
    for order in permutations(profiles):
        titles = MemoryCatalogue().group({name: profiles[name] for name in order})
        groups = {"".join(sorted(n for n in titles if titles[n] == t)) for t in titles.values()}
        outcomes.add(" ".join(sorted(groups)))
    return outcomes


def reviewed(choice):
    return [review.title_id for review in choice.review]


def test_a_record_with_no_match_starts_its_own_title():
    assert choose_title(OF_1980, {}) == choose_title(OF_1980, {1: [OF_1994], 2: []}) == Choice()


def test_a_record_joins_the_title_it_matches():
    assert choose_title(OF_1980, {1: [OF_1994], 2: [OF_1980]}) == Choice(join=2)


def test_a_sparse_record_that_fits_two_editions_joins_neither():
    choice = choose_title(UNDATED, {1: [OF_1980], 2: [OF_1994]})
    assert (choice.join, choice.merge, reviewed(choice)) == (None, (), [1, 2])


def test_a_second_copy_of_that_sparse_record_joins_the_first():
    assert choose_title(UNDATED, {1: [OF_1980], 2: [OF_1994], 3: [UNDATED]}).join == 3


def test_a_conflict_with_any_member_keeps_a_record_out_and_is_the_reason_given():
    choice = choose_title(OF_1994, {1: [UNDATED, OF_1980]})
    assert choice.join is None
    assert choice.review[0].comparison.reasons[0].code == "year_veto"


def test_a_sparse_record_never_chains_two_editions_in_any_order():
    for outcome in groupings(a=OF_1980, b=OF_1994, s=UNDATED):
        assert "ab" not in outcome


def test_a_sparse_record_does_not_carry_a_doubt_either():
    a, b = (facundo(f"| Losada | {year} | 300 p.") for year in (1980, 1994))
    assert not any("ab" in outcome for outcome in groupings(a=a, b=b, s=UNDATED))


def test_a_full_record_unites_the_partial_ones_in_any_order():
    full = facundo("| Losada | 1980", isbns=ISBN)
    assert groupings(a=book("| Facundo", isbns=ISBN), b=OF_1980, c=full, d=OF_1994) <= {"abc d"}


def test_an_isbn_gathers_its_reprints_in_any_order():
    a, b = (facundo(f"| Losada | {year}", isbns=ISBN) for year in (1980, 1994))
    assert groupings(a=a, b=b, c=OF_1980) == {"abc"}


def test_an_isbn_decides_between_two_editions_that_otherwise_fit():
    titles = {1: [OF_1980], 2: [facundo("| Losada | 1994", isbns=ISBN)]}
    choice = choose_title(facundo("| Losada", isbns=ISBN), titles)
    assert (choice.join, choice.merge) == (2, ())


def test_a_crowd_of_doubtful_titles_gives_a_short_review_list():
    bare = book("| Antología")
    choice = choose_title(bare, {number: [bare] for number in range(50)})
    assert choice.join is None
    assert len(choice.review) == MOST_REVIEWS


@pytest.mark.slow
def test_the_labelled_pairs_are_grouped_to_the_target():
    folder = shared_file("pairs")
    profiles = {name: make_profile(each) for name, each in read_descriptions(folder)}
    found = accuracy(read_pairs(folder), MemoryCatalogue().group(profiles))
    assert found.precision >= 0.995
    assert found.recall >= 0.92
