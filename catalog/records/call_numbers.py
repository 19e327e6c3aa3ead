"""Shelf order."""

import re

from catalog.records.text import fold

_PART = re.compile(r"[0-9]+(?:\.[0-9]+)*|[a-z]+[0-9]*")
_VOLUME_WORD = re.compile(r"(?:v|vol|t|tomo|ej|no|n|pt)[0-9]*")


def shelf_key(call_number: str) -> str:
    """Orders by code point. Class and Cutter digits are decimal fractions: 641.5945 precedes
    641.596, and G216 precedes G22. Volume numbers, and LC's class numbers, go by value."""
    parts = _PART.findall(fold(call_number))
    keys = []
    for place, part in enumerate(parts):
        letters = part.rstrip("0123456789.")
        digits = part[len(letters) :]
        follows_volume_word = place > 0 and _VOLUME_WORD.fullmatch(parts[place - 1])
        if letters and digits and (place == 0 or _VOLUME_WORD.fullmatch(part)):
            keys += [letters, digits.zfill(6)]
        elif not letters and follows_volume_word:
            keys.append(digits.zfill(6))
        else:
            keys.append(part.replace(".", ""))
    return " ".join(keys)
