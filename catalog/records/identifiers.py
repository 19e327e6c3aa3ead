"""ISBNs and ISSNs as cataloguers type them."""

import re

from stdnum import isbn, issn

_SEPARATOR = r"[-‐‑–. ]?"
_ISBN = re.compile(
    rf"(?<![0-9])(?:97[89](?:{_SEPARATOR}[0-9]){{10}}|(?:[0-9]{_SEPARATOR}){{9}}[0-9Xx])(?![0-9])"
)
_ISSN = re.compile(r"(?<![0-9])([0-9]{4})[-‐‑– ]?([0-9]{3}[0-9Xx])(?![0-9])")


def find_isbn(text: str) -> str:
    """The first thing shaped like an ISBN, without hyphens; its check digit may be wrong."""
    found = _ISBN.search(text)
    return re.sub(r"[^0-9X]", "", found[0].upper()) if found else ""


def is_valid_isbn(text: str) -> bool:
    return bool(isbn.is_valid(find_isbn(text)))


def isbn_key(text: str) -> str:
    """One form for look-up: the ISBN-13, or the typed digits when the check digit is wrong."""
    compact = find_isbn(text)
    return (
        str(isbn.to_isbn13(compact)) if len(compact) == 10 and isbn.is_valid(compact) else compact
    )


def find_issn(text: str) -> str:
    """The first thing shaped like an ISSN, as `0328-2287`; its check digit may be wrong."""
    found = _ISSN.search(text)
    return f"{found[1]}-{found[2].upper()}" if found else ""


def is_valid_issn(text: str) -> bool:
    return bool(issn.is_valid(find_issn(text)))
