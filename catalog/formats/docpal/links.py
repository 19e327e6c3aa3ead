"""The NDOCPAL, and the links that are made with it."""

import re
from typing import NamedTuple

from catalog.records.links import Link, LinkKind
from catalog.records.record import Record

_SEPARATOR = "[-./ ]?"
_NDOCPAL = re.compile(
    _SEPARATOR.join(("([0-9]{2})", "([A-Za-z]{2})", "([0-9]{5})", "([0-9]{2})(?![0-9])"))
)
_WHOLE = "00"


class Ndocpal(NamedTuple):
    theme: str
    country: str
    accession: str
    part: str

    def __str__(self) -> str:
        return "".join(self)


def ndocpal_of(record: Record) -> Ndocpal | None:
    found = _NDOCPAL.fullmatch(record.text("001").upper())
    return Ndocpal(*found.groups()) if found else None


def control_number(record: Record) -> str:
    return str(ndocpal_of(record) or record.text("001"))


def links(record: Record) -> list[Link]:
    found = []
    if (number := ndocpal_of(record)) and number.part != _WHOLE:
        whole = str(number._replace(part=_WHOLE))
        found.append(Link(LinkKind.WHOLE, "control_number", whole, "001"))
    related = _NDOCPAL.findall(" ".join(record.texts("089")).upper())
    keys = dict.fromkeys("".join(parts) for parts in related)
    keys.pop(control_number(record), None)
    return found + [Link(LinkKind.RELATED, "control_number", key, "089") for key in keys]
