"""BIBUN to MARC 21: the carrier, the notes of field 59, and online access."""

import re

from catalog.formats.bibun.reading import is_electronic, is_online
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.definition import Definition
from catalog.records.record import Field, Record

# 008/23.
_MICROFORMS = {"MICROFIC": "b", "MICROFIL": "a"}
_NOTE_TAGS = {"b": "538", "c": "540"}
_METHODS = {"CORREO ELECTRONICO": "0", "FTP": "1", "TELNET": "2", "BBS": "3", "HTTP": "4"}
_ACCESS_NOTES = {"": "", "b": "Número de acceso: ", "c": "Compresión: ", "g": "Horario: "}
_WEB_ADDRESS = re.compile(r"(?:https?://|www\.)\S+", re.IGNORECASE)
_HAS_SCHEME = re.compile(r"[a-z]+://|mailto:", re.IGNORECASE)


def add_carrier_and_access(
    marc: MarcBuilder, record: Record, definition: Definition, serial: bool
) -> None:
    carrier = record.text("008")
    marc.note(definition.codes["carriers"].get(carrier.upper(), carrier), "Soporte")
    if is_electronic(record):
        marc.fixed(23, "o" if is_online(record) else "q")
    elif form := _MICROFORMS.get(carrier.upper()[:8]):
        marc.fixed(23, form)
    for field in record.all("059"):
        for code, text in field.subfields:
            if _WEB_ADDRESS.fullmatch(text.strip()):
                marc.add("856", "4 ", ("u", _with_scheme(text.strip(), "")))
            else:
                marc.note(text, tag=_NOTE_TAGS.get(code, "500"))
    for field in record.all("120"):
        if serial:
            marc.note("; ".join(field.all()), tag="516")
        else:
            marc.add("347", "  ", *(("a", text) for text in field.all()))
    _add_access(marc, record)


def _add_access(marc: MarcBuilder, record: Record) -> None:
    """The address is in 75 and the way to use it in 856; they pair off in order."""
    addresses, ways = record.texts("075", "u"), record.all("856")
    for place in range(max(len(addresses), len(ways))):
        way = ways[place] if place < len(ways) else Field("856", "")
        address = addresses[place] if place < len(addresses) else way.first("u")
        method = way.first("a").upper()
        notes = [
            _ACCESS_NOTES[code] + text.strip()
            for code, text in way.subfields
            if code in _ACCESS_NOTES and text.strip()
        ]
        if method and method not in _METHODS:
            notes.append(way.first("a"))
        marc.add(
            "856",
            f"{_METHODS.get(method, ' ')}0",
            ("u", _with_scheme(address, method)),
            ("q", way.first("f")),
            ("y", address if notes else ""),
            ("z", "; ".join(notes)),
        )
        marc.note(way.first("h"), tag="506", indicators="1 ")
        marc.note(way.first("i"), tag="506", indicators="0 ")


def _with_scheme(address: str, method: str) -> str:
    if not address or _HAS_SCHEME.match(address):
        return address
    if "@" in address and "/" not in address:
        return f"mailto:{address}"
    return f"{method.lower() if method in ('FTP', 'TELNET') else 'http'}://{address}"
