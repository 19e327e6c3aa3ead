"""What kind of record this is, and the values that several parts of the format need.

Everything here expects the ISIS shape; see `container`.
"""

import re

from catalog.records.languages import marc_language
from catalog.records.record import Field, Record
from catalog.records.text import fold, words

_CHILD = re.compile(r"[Xx] ?([0-9A-Za-z]*)")
_BRACKETED = re.compile(r"<([^<>]*)>")
_ONLINE_WORDS = {"linea", "enlinea", "online", "internet", "web"}
_DISKS = ("cd", "dvd", "dis", "cint")


def access_number(typed: str) -> str:
    """A relation cites `316` for the record numbered `00000316`."""
    typed = typed.strip()
    return typed.zfill(8) if typed.isdecimal() else typed


def is_child(record: Record) -> bool:
    return bool(_CHILD.fullmatch(record.text("005")))


def parent_number(record: Record) -> str:
    found = _CHILD.fullmatch(record.text("005"))
    return access_number(found[1]) if found else ""


def is_serial(record: Record) -> bool:
    if record.text("024"):
        return False
    return bool(record.text("036")) or record.text("005")[:1].lower() not in ("m", "x")


def is_online(record: Record) -> bool:
    carrier = words(record.text("008"))
    if carrier:
        return not _ONLINE_WORDS.isdisjoint(carrier)
    return bool(record.text("075", "u") or record.text("856"))


def is_electronic(record: Record) -> bool:
    return is_online(record) or fold(record.text("008")).startswith(_DISKS)


def title_proper(field: Field | None) -> str:
    return field.first("t", "") if field else ""


def typed_languages(record: Record, tag: str = "050") -> list[str]:
    """One language each, even from `en/fr/de`."""
    return [each for text in record.texts(tag) for each in _languages_in(text)]


def _languages_in(text: str) -> list[str]:
    parts = words(text)
    return parts if len(parts) > 1 and all(map(marc_language, parts)) else [text]


def terms(record: Record, tag: str) -> list[str]:
    """Subject terms, whether one to a field or packed as `<A><B>`."""
    pieces = (piece for text in record.texts(tag) for piece in _BRACKETED.split(text))
    return [term for piece in pieces if words(term := piece.strip(" <>,;"))]
