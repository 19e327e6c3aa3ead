"""Whether a record in a file and a stored one can be the same book."""

from rapidfuzz.distance import Indel

from catalog.records.description import Description
from catalog.records.identifiers import isbn_key
from catalog.records.record import Record
from catalog.records.text import folded_phrase, words

_ALIKE = 0.8
_LONGEST_COMPARED = 300


def have_like_titles(one: Description, other: Description) -> bool:
    """One is the other corrected, shortened or completed. "Lengua 4" is not "Lengua 5"."""
    numbers = [
        {word for word in words(f"{each.title_proper} {each.part}") if word[0].isdigit()}
        for each in (one, other)
    ]
    return not clash(*numbers) and (
        are_like_titles(one.title, other.title)
        or are_like_titles(one.title_proper, other.title_proper)
    )


def are_like_titles(one: str, other: str) -> bool:
    short, long = sorted(
        (folded_phrase(each[:_LONGEST_COMPARED]) for each in (one, other)), key=len
    )
    is_part = bool(short) and f" {short} " in f" {long} "
    if is_part or short == long:
        return True
    # The titles of a series differ in one whole word, and a slip is within a word.
    only_short, only_long = (
        set(a.split()) - set(b.split()) for a, b in ((short, long), (long, short))
    )
    differing = ("".join(sorted(each)) for each in (only_short, only_long))
    is_a_slip = not (only_short and only_long) or Indel.normalized_similarity(*differing) >= 0.6
    return is_a_slip and Indel.normalized_similarity(short, long) >= _ALIKE


def clash(some: set[str], others: set[str]) -> bool:
    return bool(some and others and some.isdisjoint(others))


def share_an_isbn(one: Description, other: Description) -> bool:
    return not set(map(isbn_key, one.isbns)).isdisjoint(map(isbn_key, other.isbns))


def contradict(one: Description, other: Description) -> bool:
    def facts(description: Description) -> list[set[str]]:
        return [
            # In any order, since a spreadsheet often has the forename first.
            {" ".join(sorted(words(author.name))) for author in description.authors},
            set(map(folded_phrase, description.publishers)),
            set(map(isbn_key, description.isbns)),
            {folded_phrase(description.edition)} - {""},
            {str(description.year)} - {"None"},
            {description.source} - {""},
        ]

    return any(map(clash, facts(one), facts(other)))


def overlap(one: Record, other: Record) -> float:
    """The share of the longer record's text that is in fields that both have.

    MARC's control fields are left out: a program writes them alike for any two books.
    """
    some, others = (
        {f for f in each.fields if not each.leader or f.tag >= "010"} for each in (one, other)
    )
    shared, *totals = (sum(len(f.value) for f in each) for each in (some & others, some, others))
    return shared / max(*totals, 1)
