"""Unpacks the one-line description of another edition (100, 101) into a book's own fields."""

import re

from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record

_AREA = re.compile(r"--|—| – |(?<=\.) - ")
_EDITION = re.compile(r"\b(?:ed|edic|edici[oó]n|reimpr?|reimpresi[oó]n)\b", re.IGNORECASE)
_EXTENT = re.compile(r"(?:[ivxl]+, ?)?\[?\d+\]? ?(?:p|p[aá]g\w*|h|v|vols?|t)\b", re.IGNORECASE)
_DATE = re.compile(r"(?:^|[ ,])(\[?(?:c|ca\.? )?\d{3}[\d?-](?:[-\d?\]]|, ?c){0,14}|\[?s\.f\.?\]?)$")


def unpacked(record: Record) -> Record:
    """The record with 18, 20, 25, 38, 39, 41 and 43 read from its 100 or 101, if it lacks 18."""
    packed = next((each for each in record.all("100", "101") if each.text), None)
    if packed is None:
        return record
    line = " ".join(" ".join(text for code, text in packed.subfields if code != "p").split())
    if record.text("018"):
        return record.with_fields([*record.fields, Field("068", f"Otra edición: {packed.text}")])
    areas = [area for each in _AREA.split(line) if (area := trimmed(each))]
    found = [Field("020", pages) for pages in packed.all("p")]
    if areas:
        title, _, responsibility = areas[0].partition(" / ")
        found.append(Field("018", f"{title}^r{responsibility}"))
    seen: set[str] = set()
    for area in areas[1:]:
        fields = _read_area(area, seen)
        seen.update(field.tag for field in fields)
        found += fields
    # The worksheet repeats the publisher and the series in fields of their own.
    own = [each for each in record.fields if each.tag not in seen - {"025", "068"}]
    if record.text("025"):
        found = [each for each in found if each.tag != "025"]
    return record.with_fields([*own, *found])


def _read_area(area: str, seen: set[str]) -> list[Field]:
    if area.startswith("(") and area.endswith(")"):
        return [Field("025", area[1:-1].replace(" ; ", "^n", 1))]
    if _EXTENT.match(area):
        return [Field("020", area)]
    if seen & {"038", "039", "043"}:
        return [Field("068", area)]
    if "041" not in seen and _is_edition(area):
        return [Field("041", area)]
    return _imprint(area)


def _is_edition(area: str) -> bool:
    """`Ed.` also starts the names of publishers, which come with a place or a year."""
    if ":" in area or not _EDITION.search(area):
        return False
    return area[0].isdigit() or not _DATE.search(area)


def _imprint(area: str) -> list[Field]:
    date = _DATE.search(area)
    names = area[: date.start()].rstrip(" ,") if date else area
    if ":" in names:
        place, _, publisher = names.partition(":")
    else:
        place, _, publisher = names.partition(",") if "," in names else ("", "", names)
    parts = (("039", place), ("038", publisher), ("043", date[1] if date else ""))
    return [Field(tag, text.strip()) for tag, text in parts if text.strip()]
