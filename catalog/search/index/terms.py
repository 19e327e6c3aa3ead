"""The form that headings and numbers take in the index. Documents and queries both use these."""

from collections.abc import Sequence
from functools import lru_cache

from catalog.records.description import SUBDIVISION, Description
from catalog.records.hashing import text_hash
from catalog.records.identifiers import isbn_key
from catalog.records.text import sort_key, words, words_keeping_enye

SORTED_LENGTH = 60
SORTS_LAST = "\U0010ffff"
_LONGEST = 200


@lru_cache(maxsize=20_000)
def heading_key(heading: str) -> str:
    """`QUIROGA, Horacio` and `Quiroga, Horacio.` are one heading; `Peña` and `Pena` are two."""
    return " ".join(words_keeping_enye(heading))[:_LONGEST]


@lru_cache(maxsize=20_000)
def heading_number(key: str) -> int:
    return text_hash(key)


def headings_of(description: Description) -> dict[str, list[str]]:
    """By facet. A subdivided subject also counts under its main term."""
    main_terms = [each.partition(SUBDIVISION)[0] for each in description.subjects]
    return {
        "author": [each.name for each in description.authors] + description.hidden_authors,
        "subject": list(dict.fromkeys(description.subjects + main_terms)),
        "series": [each.name for each in description.series],
        "publisher": description.publishers,
    }


def exact_title_terms(title_words: Sequence[str]) -> tuple[str, str]:
    """The title with ñ folded, and as it is spelled."""
    spelled = " ".join(title_words)[:_LONGEST]
    return spelled.replace("ñ", "n"), f"={spelled}"


def title_sort_term(filing_title: str) -> str:
    """It has no spaces, which tantivy cannot take in the bounds of a range."""
    return sort_key(filing_title[:SORTED_LENGTH]).replace(" ", "!")


def number_term(number: str) -> str:
    """Hyphens, spaces, case and leading zeros do not count."""
    return "".join(words(number)).lstrip("0")[:_LONGEST]


def isbn_term(typed: str) -> str:
    return number_term(isbn_key(typed) or typed)


def library_term(library_id: int, term: str) -> str:
    """An inventory number means something in one library only."""
    return f"{library_id}:{term}"
