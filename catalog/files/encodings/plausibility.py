"""How much a decoded text looks like what a cataloguer typed, Spanish and Portuguese first.

Each character beyond ASCII scores by how common it is and how well it fits its neighbours.
A negative score marks a character that people do not write there.
"""

import re
import unicodedata
from functools import lru_cache

_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
_SUBFIELD_MARK = re.compile("[\x1f^][0-9A-Za-z]")
_LETTERS = {
    letter: score
    for letters, score in (("áéíóúñ", 5), ("üçãõâêôàè", 3), ("öäëïîûùìòāēīōūšžčćłø", 2))
    for letter in letters
}
_ONE_LETTER_WORDS = "áàéèóú"
_OPENING, _CLOSING = "¿¡«“‘„", "»”’…®™"
_ORDINALS = "ºª°"
_COMMON_SIGNS = "–—·•©±×§£€´²³½¼¾µ≤≥≈√∞"
# Letters and marks of romanised text that have no precomposed form.
_ROMANISATION = "\u02b9\u02ba\u02bb\u02bc\u0360\u0361\ufe20\ufe21\ufe22\ufe23"
_NON_SORTING = "\x98\x9c"  # around an article, in UNIMARC


def scores(text: str) -> list[float]:
    # NUL stands for the start of a field or subfield, where capitals are expected.
    padded = "\0" + _SUBFIELD_MARK.sub("\0", unicodedata.normalize("NFC", text)) + "\0"
    return [
        _score(*padded[found.start() - 1 : found.end() + 1])
        for found in _BEYOND_ASCII.finditer(padded)
    ]


def plausibility(text: str) -> float:
    return sum(scores(text))


def looks_wrong(text: str) -> bool:
    return min(scores(text), default=0) < 0


@lru_cache(maxsize=1 << 14)
def _score(before: str, character: str, after: str) -> float:
    if character in _ROMANISATION or character in _NON_SORTING:
        return 2
    if character in _ORDINALS:
        return 4 if before.isdigit() or before in "Nn." else 1
    if character.isalpha() and character not in "µƒˆ":
        return _letter_score(before, character, after)
    return _sign_score(before, character, after)


def _letter_score(before: str, letter: str, after: str) -> float:
    score: float = _LETTERS.get(letter.lower(), 0.5)
    if "\u0250" <= letter <= "\u02ff":  # phonetic signs
        return -1
    if not before.isalpha() and not after.isalpha():
        if letter.lower() in _ONE_LETTER_WORDS:
            return 2
        return 0 if letter.lower() in _LETTERS else -0.5
    if letter > "\u036f" and not "\u1e00" <= letter <= "\u1eff":
        is_among_latin = any(each.isascii() and each.isalpha() for each in (before, after))
        return -1 if is_among_latin else 1
    if letter.isupper():
        if before.islower():
            return -3
        if before.isupper() and after.islower():
            return score - 4
        return score + 0.5 if before == "\0" else score - 0.5
    if after.isupper():
        # DOS keyboards had few accented capitals, so EDUCACIóN is common.
        return score - 2 if before.isupper() else -2
    if letter + after in ("ão", "õe", "çã", "çõ") or before + letter == "tà":
        return 5
    if letter == "õ" or letter + after == "áa":
        return 1
    return score - 1 if before.isupper() and not after.isalpha() else score


def _sign_score(before: str, sign: str, after: str) -> float:
    category = unicodedata.category(sign)
    if sign == "\ufffd" or category[0] == "C" or "\u2500" <= sign <= "\u25ff":
        return -6
    if category[0] == "M":
        return -1
    if sign == "\xa0":
        return 1 if after.isalnum() else -0.5 if before.isalpha() else 0
    if sign in _OPENING:
        return -3 if before.isalpha() else 4
    if sign in "♭♯" and before in "ABCDEFG":
        return 3
    if sign in _CLOSING:
        if before in "\0 <([":
            return -1
        if sign in "®™" and not before.isalpha():
            return 0
        return 3 if sign == "’" or not after.isalpha() else -2
    if before.isalpha() and after.isalpha():
        return 0 if sign in "–—´" or before + sign + after == "l·l" else -4
    if sign in _COMMON_SIGNS:
        return 0 if before.isalpha() or after.isalpha() else 2.5
    return -2 if before.isalpha() or after.isalpha() else 0
