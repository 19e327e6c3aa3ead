"""Folding for search and matching, and keys for Spanish alphabetical order."""

import re
import unicodedata
from collections.abc import Sequence

# Letters that Unicode does not decompose into a base letter and an accent.
_SPELLED_OUT = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "þ": "th", "ı": "i"}
)
_ACCENTS = re.compile("[\u0300-\u036f\ufe20-\ufe2f\u02b9-\u02bc\u00ad\u200b-\u200f]")
_WORD = re.compile(r"(?<![^\W_])[a-z](?:\+\+|#)(?![^\W_])|[^\W_]+")
_ASCII_SEPARATORS = bytes(code if chr(code).isalnum() else 32 for code in range(128)).ljust(256)
_SEPARATORS_BUT_NUL = b"\0" + _ASCII_SEPARATORS[1:]
_NUMBER = re.compile(r"[0-9]+")
_ENYE_PLACEHOLDER = "ŋ"


def fold(text: str) -> str:
    """Lower case without accents; ñ becomes n."""
    if text.isascii():
        return text.lower()
    decomposed = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).lower()
    return decomposed if decomposed.isascii() else decomposed.translate(_SPELLED_OUT)


def words(text: str) -> list[str]:
    """The folded words of a text. `c++` and `c#` are words."""
    folded = fold(text)
    if folded.isascii() and "++" not in folded and "#" not in folded:
        return folded.encode().translate(_ASCII_SEPARATORS).decode().split()
    return _WORD.findall(folded)


def folded_phrase(text: str) -> str:
    return " ".join(words(text))


def folded_for_index(texts: Sequence[str]) -> list[str]:
    """Each text's `words`, with one or more spaces between them. Much faster than one by one."""
    if not texts:
        return []
    folded = fold("\0".join(texts))
    if folded.isascii() and "++" not in folded and "#" not in folded:
        return folded.encode().translate(_SEPARATORS_BUT_NUL).decode().split("\0")
    return [" ".join(words(text)) for text in folded.split("\0")]


def words_keeping_enye(text: str) -> list[str]:
    """As `words`, but ñ stays a letter of its own."""
    if text.isascii():
        return words(text)
    marked = unicodedata.normalize("NFC", text).lower().replace("ñ", _ENYE_PLACEHOLDER)
    return [word.replace(_ENYE_PLACEHOLDER, "ñ") for word in words(marked)]


def sort_key(text: str) -> str:
    """Word-by-word order by code point: ñ follows n, and numbers go by value."""
    phrase = " ".join(words_keeping_enye(text)).replace("ñ", "n~")
    return _NUMBER.sub(_number_key, phrase)


def _number_key(match: re.Match[str]) -> str:
    digits = match[0].lstrip("0") or "0"
    return f"{min(len(digits), 9)}{digits}"
