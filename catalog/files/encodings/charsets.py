"""The names of encodings, and decoding in one that is already known."""

import codecs
import re
import unicodedata

from catalog.files.encodings import ibermarc, iso5426, marc8
from catalog.records.problems import ProblemError, gettext_noop

UTF8, MARC8, IBERMARC = "utf-8", "marc-8", "ibermarc"
ISO5426 = "iso-5426"
CODE_PAGES = ("cp1252", "cp850", "cp437")

_ALIASES = {
    "marc8": MARC8,
    "iso5426": ISO5426,
    "ansel": MARC8,
    "ibermarc": IBERMARC,
    "ansi": "cp1252",
    "windows": "cp1252",
    "dos": "cp850",
    "oem": "cp850",
    "utf8sig": UTF8,
}
_ASCII = bytes(range(128))
# Windows reads the five bytes that cp1252 leaves undefined as control characters.
_CP1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_CP1252_BYTES = {ord(character): byte for byte, character in enumerate(_CP1252)}
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SUBFIELD_MARK = re.compile("([\x1f^][0-9A-Za-z])")


def encoding_named(name: str) -> str:
    """The usual name of an encoding, however it was typed."""
    if alias := _ALIASES.get(re.sub("[-_ ]", "", name.lower())):
        return alias
    try:
        usual = codecs.lookup(name.strip()).name
        if usual.startswith(("utf-16", "utf-32")) or _extends_ascii(usual):
            return usual
    except (LookupError, ValueError):
        pass
    message = gettext_noop(
        "Unknown encoding “%(encoding)s”. Try utf-8, cp1252, cp850, cp437 or marc-8."
    )
    raise ProblemError.of("unknown-encoding", message, encoding=name)


def _extends_ascii(encoding: str) -> bool:
    if "escape" in encoding:
        return False
    bytes(range(256)).decode(encoding, "replace")  # raises for codecs that are not character sets
    return _ASCII.decode(encoding) == _ASCII.decode()


def decode(data: bytes, encoding: str) -> str:
    """A byte that the encoding lacks becomes U+FFFD, which callers report."""
    if encoding == "cp1252":
        return data.decode("latin-1").translate(_CP1252)
    if encoding == MARC8:
        return marc8.decode(data)
    if encoding == ISO5426:
        return iso5426.decode(data)
    if encoding == IBERMARC:
        return ibermarc.decode(data)
    return data.decode(encoding, "replace")


def decode_utf8_with(data: bytes, code_page: str) -> str:
    """UTF-8 in which some bytes belong to a code page."""
    return _STRAY_BYTES.sub(
        lambda stray: decode(stray[0].encode(errors="surrogateescape"), code_page),
        data.decode(errors="surrogateescape"),
    )


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def before_resaving(data: bytes) -> bytes:
    """The bytes that an editor opened as cp1252 and saved as this UTF-8, if that can be."""
    try:
        return data.decode().translate(_CP1252_BYTES).encode("latin-1")
    except UnicodeError:
        return data


def clean(text: str) -> str:
    """NFC, without NULs or lone surrogates. An accent never joins a subfield code."""
    text = text.replace("\0", "")
    if text.isascii():
        return text
    text = _SURROGATE.sub("\ufffd", text)
    if unicodedata.is_normalized("NFC", text):
        return text
    return "".join(unicodedata.normalize("NFC", part) for part in _SUBFIELD_MARK.split(text))
