"""The form that headings and numbers take in the index. Documents and queries both use these."""

from collections.abc import Sequence
from functools import lru_cache

from catalog.records.hashing import text_hash
from catalog.records.identifiers import isbn_key
from catalog.records.text import sort_key, words

SORTED_LENGTH = 60
SORTS_LAST = "\U0010ffff"
_LONGEST = 200


@lru_cache(maxsize=20_000)
def heading_number(key: str) -> int:
    return text_hash(key)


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
