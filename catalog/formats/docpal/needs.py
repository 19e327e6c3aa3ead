"""Which fields a record needs, by its literature types and level: the manual's matrices."""

from catalog.formats.definition import Need
from catalog.formats.docpal.blocks import (
    COLLECTION,
    CONTRIBUTION,
    MONOGRAPH,
    TYPES,
    Block,
    has_title,
    is_periodical,
    is_special_issue,
    level_of,
    types_of,
)
from catalog.records.record import Record, tag_of

Needs = dict[str, Need]


def _row(essential: str = "", if_available: str = "", if_needed: str = "") -> Needs:
    columns: dict[Need, str] = {
        "essential": essential,
        "if_available": if_available,
        "if_needed": if_needed,
    }
    return {tag_of(number): need for need, row in columns.items() for number in row.split()}


_CONTROL = _row("1 2 3 92 93 95 96 99", if_needed="91 94 98")
_DELIVERY = _row("61 64 65", "58 59 60 62 63", "66 67")
_ANALYSIS = _row("70 71 72 73 74 75 76 85 87 88 90", "77 78 79 80 86", "81 89")
_PERIODICAL = _row("29 31 32 33 35", "30 34")
_SPECIAL_ISSUE = _row("24", if_needed="22 23 25 26 27 28")
_BOOK = _row("23 24 26 27 28 33 35", "22 25 31 32 34", "29 30")
_REPORT = _row("24 26 27 28", "23 25 31 32 33 34 35", "22 29 30")
_UNCONVENTIONAL = _row("24", "25 26 27 28 31 32 33 34 35", "22 23 29 30")
_BY_TYPE = {
    "I": _row(if_available="36"),
    "T": _row("33 37 38 39 40"),
    "C": _row("41", "42 43 44 45 46"),
}


def needs(record: Record) -> Needs:
    types = "".join(each for each in types_of(record) if each in TYPES)
    if not types:
        return dict(_CONTROL)
    level = level_of(record)
    if level not in ("a", "m", "c"):
        level = "a" if is_periodical(types) else "m"
    found = _CONTROL | _DELIVERY | _ANALYSIS | _publication(record, types, level)
    if level == "a":
        found |= _block(record, CONTRIBUTION) | _row("12")
    for each in types:
        found |= _BY_TYPE.get(each, {})
    if record.text("058").upper() not in ("", "DOCPAL", "NODISP"):
        found["059"] = "essential"
    return dict(sorted(found.items()))


def _publication(record: Record, types: str, level: str) -> Needs:
    if is_periodical(types):
        if level == "a" and not is_special_issue(types):
            return _PERIODICAL
        return _block(record, MONOGRAPH) | _SPECIAL_ISSUE | _PERIODICAL
    imprint = (
        _BOOK if "L" in types else _REPORT if "M" in types or "I" in types else _UNCONVENTIONAL
    )
    collection = _block(record, COLLECTION) | _row("56", "57")
    if level == "c":
        return {
            tag: need for tag, need in imprint.items() if tag not in ("024", "025")
        } | collection
    if not has_title(record, COLLECTION):
        collection = dict.fromkeys(collection, "if_needed")
    return _block(record, MONOGRAPH) | imprint | collection


def _block(record: Record, block: Block) -> Needs:
    """One kind of author is enough, and a title is not translated into its own language."""
    has_person, has_body = record.text(block.persons), record.text(block.bodies)
    languages = [each[:2].lower() for each in record.texts("061")]
    found = _row(if_available=f"{block.affiliation} {block.city} {block.country}")
    found[block.title] = "essential"
    found[block.persons] = "if_available" if has_body and not has_person else "essential"
    found[block.bodies] = "essential" if has_body and not has_person else "if_available"
    if block.role:
        found[block.role] = "essential" if has_person else "if_needed"
    for tag, language in ((block.spanish_title, "es"), (block.english_title, "en")):
        found[tag] = "if_needed" if language in languages else "essential"
    return found
