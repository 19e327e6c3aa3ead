"""Field 3, which classic bases type whole, one for each copy, and ABCD splits into subfields."""

import re
from typing import NamedTuple

from catalog.records.record import Field, Record

_LIBRARY_CODE = re.compile(r"[A-Z]{2}-[A-Z/]+")


class Shelfmark(NamedTuple):
    library: str
    lines: tuple[str, ...]


def shelfmarks(record: Record) -> list[Shelfmark]:
    """`AR-WEE: IDEE/327` is call number IDEE/327 in library AR-WEE."""
    depositaries = record.texts("007")
    found = []
    for first, *rest in filter(None, map(Field.all, record.all("003"))):
        library, _, number = (part.strip() for part in first.partition(":"))
        if number and (library in depositaries or _LIBRARY_CODE.fullmatch(library)):
            found.append(Shelfmark(library, (number, *rest)))
        else:
            found.append(Shelfmark("", (first, *rest)))
    return found


def has_abcd_layout(record: Record) -> bool:
    """ABCD's variant numbers its records in field 2 and counts copies in 21."""
    return not record.first("005") and record.value("003").startswith("^")
