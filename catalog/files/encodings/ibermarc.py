"""The characters of IBERMARC's annex 3: ASCII, the pound sign, and accents before their letter."""

import re
import unicodedata

from pymarc.marc8_mapping import CODESETS

from catalog.files.iso2709.ibermarc_signs import is_ibermarc

__all__ = ["decode", "encode", "is_ibermarc"]

_POUND = {"£": b"\xb9"}
_ACCENTS = {
    "\u0300": b"\xe1",
    "\u0301": b"\xe2",
    "\u0302": b"\xe3",
    "\u0303": b"\xe4",
    "\u0308": b"\xe8",
    "\u0327": b"\xf0",
    "\u0332": b"\xf6",
}
# Annex 3 is a part of ANSEL, so a byte from the rest of that set has only one likely meaning.
_ANSEL = {byte: chr(point) for byte, (point, _) in CODESETS[0x45].items() if byte > 0xA0}
_DECODING = {byte: _ANSEL.get(byte, "\ufffd") for byte in range(0x80, 0x100)}
_ACCENTS_THEN_LETTER = re.compile("([\u0300-\u036f\ufe20-\ufe2f]+)([^\x00-\x1f]?)")
_NEAREST = {
    **dict(zip("¿¡«»“”„‘’´‐‑–—−·×°", '?!"""""\'\'\'-----.xo', strict=True)),
    **dict(zip("øØłŁđĐðı⁄", "oOlLdDdi/", strict=True)),
    **{"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "þ": "th", "©": "c", "€": "EUR"},
}


def decode(data: bytes) -> str:
    """Text in NFC. A byte with no meaning becomes U+FFFD; delimiters pass through."""
    text = data.decode("latin-1")
    if data.isascii():
        return text
    # An accent with no letter after it rests on a space, not on the letter before.
    reordered = _ACCENTS_THEN_LETTER.sub(
        lambda found: (found[2] or " ") + found[1], text.translate(_DECODING)
    )
    return unicodedata.normalize("NFC", reordered)


def encode(text: str) -> tuple[bytes, list[str]]:
    """The bytes, and the characters that the set lacks, each written as its nearest or as `?`."""
    if text.isascii():
        return text.encode("ascii"), []
    letters: list[bytes] = []
    accents: dict[int, list[bytes]] = {}
    lacking: dict[str, None] = {}
    for character in unicodedata.normalize("NFC", text):
        for part in unicodedata.normalize("NFD", character):
            if part.isascii() or part in _POUND:
                letters.append(_POUND.get(part) or part.encode("ascii"))
            elif part in _ACCENTS and letters and letters[-1] >= b" ":
                accents.setdefault(len(letters) - 1, []).append(_ACCENTS[part])
            else:
                lacking[character] = None
                if not unicodedata.combining(part):
                    letters.append(_nearest(part))
    written = (b"".join(accents.get(place, ())) + each for place, each in enumerate(letters))
    return b"".join(written), list(lacking)


def _nearest(character: str) -> bytes:
    plain = _NEAREST.get(character) or unicodedata.normalize("NFKD", character)
    return "".join(_NEAREST.get(each, each) for each in plain).encode("ascii", "ignore") or b"?"
