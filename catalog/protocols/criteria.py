"""What a cataloguer looks for, and the terms that every kind of server is asked for."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from stdnum import isbn

from catalog.records.identifiers import find_isbn, find_issn

POINTS = ("isbn", "issn", "title", "author", "subject", "lccn", "dewey")
# The text typed for each access point that is used.
Criteria = Mapping[str, str]

_WORD = re.compile(r"\w+(?:['’]\w+)*")
_LC_SERIAL_DIGITS = 6


class Condition(NamedTuple):
    """Met by a record that has any of the terms at this access point."""

    point: str
    terms: tuple[str, ...]


def conditions_of(criteria: Criteria) -> list[Condition]:
    """A record must meet them all. Words go one by one, so that their order does not count."""
    conditions = []
    for point in POINTS:
        typed = " ".join(unicodedata.normalize("NFC", criteria.get(point, "")).split())
        if point in ("title", "author", "subject"):
            conditions += [Condition(point, (word,)) for word in _WORD.findall(typed)]
        elif _WORD.search(typed):
            conditions.append(Condition(point, _spellings(point, typed)))
    return list(dict.fromkeys(conditions))


def _spellings(point: str, typed: str) -> tuple[str, ...]:
    """Catalogues index a number as their cataloguers wrote it."""
    spellings = [typed]
    if point == "isbn" and (compact := find_isbn(typed)):
        spellings = _isbn_spellings(compact)
    elif point == "issn" and (hyphenated := find_issn(typed)):
        spellings = [hyphenated, hyphenated.replace("-", "")]
    elif point == "lccn":
        year, hyphen, serial = typed.replace(" ", "").partition("-")
        spellings = [year + serial.zfill(_LC_SERIAL_DIGITS) if hyphen else year, typed]
    return tuple(dict.fromkeys(spellings))


def _isbn_spellings(compact: str) -> list[str]:
    if not isbn.is_valid(compact):
        return [compact]
    forms = [compact, isbn.to_isbn13(compact)]
    if compact.startswith("978"):
        forms.append(isbn.to_isbn10(compact))
    return [*forms, *map(isbn.format, forms)]
