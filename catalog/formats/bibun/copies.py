"""Copies: one for each inventory number in 77, described by the fields beside it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catalog.formats.bibun.container import in_isis_shape
from catalog.formats.bibun.reading import is_serial
from catalog.records.copy import Copy, Status
from catalog.records.description import joined
from catalog.records.record import Field, Record
from catalog.records.text import words

_INVENTORY = re.compile(r"(?:[^\W\d_]{1,4}[-./ ]{0,2})?[0-9][-0-9./]*(?: ?[^\W\d_]{1,3})?")
_KEPT_IN = re.compile(r"^(?:ej(?:emplar)?\.? )?disp(?:onible)?\b\.? ?(?:en )?", re.IGNORECASE)
_A_PLACE = re.compile(
    r"\b(?:d[e]?p[a-z]*[tr]o|instituto|lab|c[aá]tedra|maestr[ií]a|procesos|oficina|gabinete|ing\b)",
    re.IGNORECASE,
)
# "Ing. Civil" is a department, and "Ing. Gil" a person.
_TITLED = (
    r"(?:Ing|Dra?|Lic|Prof|Arq|Sra?)[.,] (?!Civil|El[eé]ctr|Qu[ií]mica|Mec[aá]nica|Industrial)"
)
_A_PERSON = re.compile(_TITLED)
_KEEPER = re.compile(rf"\b{_TITLED}.*|\(.*|(?<!Ing),.*")
_ELSEWHERE = "Fuera de la biblioteca"
_COPY_NUMBER = re.compile(r"\bej(?:emplar)?\.? ?([0-9]+)", re.IGNORECASE)


def read_copies(stored: Record) -> list[Copy]:
    record = in_isis_shape(stored)
    shared = _shared_values(record)
    # The code in `extra` remembers that the field came in a MARC file.
    code = "a" if any(field.is_marc_data for field in stored.all("077")) else ""
    copies = []
    for typed in filter(None, (field.text for field in record.all("077"))):
        numbers = [each.strip() for each in re.split("[,;]| y ", typed) if each.strip()]
        if numbers and all(map(_INVENTORY.fullmatch, numbers)):
            extra = ((code, ""),) if code else ()
            copies += [replace(shared, inventory=number, extra=extra) for number in numbers]
        else:
            # Not a number: libraries write here who keeps an uninventoried copy.
            note = joined("; ", typed, shared.private_note)
            place = shared.location or _place_in(typed)
            copies.append(
                replace(shared, location=place, private_note=note, extra=((code, typed),))
            )
    return copies


def write_copies(copies: Sequence[Copy]) -> list[Field]:
    texts = [copy.inventory or "".join(text for _, text in copy.extra) for copy in copies]
    if any(code == "a" for copy in copies for code, _ in copy.extra):
        return [Field.marc("077", "  ", [("a", text)]) for text in texts if text]
    return [Field("077", text) for text in texts if text]


def volume_of(record: Record) -> str:
    return _COPY_NUMBER.sub("", record.text("078")).strip(" ,;-")


def _place_in(note: str) -> str:
    """Where a copy is kept, without the name of whoever keeps it or their telephone."""
    if not (_KEPT_IN.match(note) or _A_PLACE.search(note)):
        return ""
    place = _KEEPER.sub("", _KEPT_IN.sub("", note)).strip(" ,.;-")
    return place if place and not _A_PERSON.match(place) else _ELSEWHERE


def _shared_values(record: Record) -> Copy:
    copy_number = _COPY_NUMBER.search(record.text("078"))
    availability = record.text("085")
    said = words(availability)
    obtained = record.texts("090") + ([] if is_serial(record) else record.texts("083"))
    prices = record.all("095")
    return Copy(
        volume=volume_of(record),
        copy_number=copy_number[1] if copy_number else "",
        status=Status.REFERENCE if said[:1] == ["sala"] else Status.AVAILABLE,
        location=record.text("096")
        or ("" if said in (["pres"], ["sala"]) else _place_in(availability)),
        provenance="; ".join(obtained),
        price=prices[-1].first() if prices else "",
        private_note="" if said in (["pres"], ["sala"]) else availability,
    )
