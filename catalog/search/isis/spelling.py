"""How text is spelled as a dictionary key. Records and typed terms both pass through here."""

import re

from catalog.records.text import fold

# Cataloguing punctuation, which does not count at either end of a key.
EDGES = " .,;:/=?!$"
_MARK = r'[<>\[\]"“”«»¿¡]'
_MARKS = re.compile(_MARK)
_MARKS_BETWEEN_WORDS = re.compile(rf"{_MARK}(?<=[^\W_].){_MARK}*+(?=[^\W_])")
_CONTROLS = re.compile(r"[\x00-\x03\ud800-\udfff]")


def upper_folded(text: str) -> str:
    return fold(text).upper()


def without_controls(text: str) -> str:
    """The index keeps these characters for its own separators."""
    return _CONTROLS.sub(" ", text)


def tidied(folded: str) -> str:
    """Without brackets and quotation marks, and with single spaces."""
    if _MARKS.search(folded):
        folded = _MARKS.sub("", _MARKS_BETWEEN_WORDS.sub(" ", folded.replace("><", "; ")))
    return " ".join(folded.split())


def as_key(text: str) -> str:
    return tidied(upper_folded(without_controls(text))).strip(EDGES)


def as_key_start(text: str) -> str:
    """Final punctuation counts here: `PAZ,$` finds `PAZ, OCTAVIO` and not `PAZOS`."""
    start = tidied(upper_folded(without_controls(text))).lstrip(EDGES)
    return f"{start} " if start and text[-1].isspace() else start
