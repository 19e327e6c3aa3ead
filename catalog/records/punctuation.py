"""Removes the ISBD marks that MARC keeps at the end of a subfield."""

import re
from functools import lru_cache

_ENDS_IN_ABBREVIATION = re.compile(
    r"(?:(?<![^\W_])(?:[^\W\d_]|ed|etc|il|ill|col|vol|inc|ltd|co|cía|hnos|jr|dept|as)|\.\.)\.$",
    re.IGNORECASE,
)


@lru_cache(maxsize=8192)
def trimmed(text: str) -> str:
    """A final full stop stays only after an initial, an abbreviation or an ellipsis."""
    text = text.strip().rstrip(" /:;,=")
    if text.endswith((" -", " --")) and not (before := text.rstrip(" -"))[-1:].isdigit():
        text = before  # a separator typed by hand; after a number it is an open range
    if text.endswith(".") and not _ENDS_IN_ABBREVIATION.search(text[-7:]):
        return text[:-1].rstrip()
    return text


def unbracketed(text: str) -> str:
    """Without the square brackets of supplied text, which may open or close in another subfield."""
    return trimmed(trimmed(text).replace("[", "").replace("]", ""))
