"""How text is spelled as a dictionary key. Records and typed terms both pass through here."""

import re

from catalog.records.text import fold

# Cataloguing punctuation, which does not count at either end of a key.
EDGES = " .,;:/=?!$"
_MARKS = re.compile(r'[<>\[\]"“”«»¿¡]+')
_CONTROLS = re.compile(r"[\x00-\x03\ud800-\udfff]")


def upper_folded(text: str) -> str:
    return fold(text).upper()


def without_controls(text: str) -> str:
    """The index keeps these characters for its own separators."""
    return _CONTROLS.sub(" ", text)


def tidied(folded: str) -> str:
    """Without brackets and quotation marks, and with single spaces."""
    return " ".join(_MARKS.sub(_in_place_of_mark, folded.replace("><", "; ")).split())


def as_key(text: str) -> str:
    return tidied(upper_folded(without_controls(text))).strip(EDGES)


def as_key_start(text: str) -> str:
    """Final punctuation counts here: `PAZ,$` finds `PAZ, OCTAVIO` and not `PAZOS`."""
    start = tidied(upper_folded(without_controls(text))).lstrip(EDGES)
    return f"{start} " if start and text[-1].isspace() else start


def _in_place_of_mark(mark: re.Match[str]) -> str:
    before = mark.string[mark.start() - 1 : mark.start()]
    after = mark.string[mark.end() : mark.end() + 1]
    return " " if before.isalnum() and after.isalnum() else ""
