"""Well-known layouts, each recognised by the values under its tags and never by tags alone."""

import re
from collections.abc import Mapping

from catalog.formats.isis.mapping import Pick
from catalog.formats.isis.survey import Usage
from catalog.records.languages import marc_language

_LEVELS = {
    "title": "12^* 18^* 25^* 30^*",
    "other_title": "13^* 19^* 26^*",
    "author": "10^* 16^* 23^*",
    "corporate_author": "11^* 17^* 24^*",
    "extent": "14 20",
    "source": "18^* 30^* 31 32",
    "series": "30^* 31 32",
    "issn": "35",
}
_LILACS = _LEVELS | {
    "edition": "63",
    "place": "66",
    "publisher": "62",
    "year": "64",
    "isbn": "69",
    "language": "40",
    "subject": "87^*^d^s 88^*^d^s 76 78 82 85^*^s 610 653",
    "summary": "83^*",
    "note": "500 505 530 533 534",
    "public": "38 50 51 52 53 54 56 58 59 68 71 724",
    "url": "8^i^u",
    "call_number": "3^a^b^c",
    "inventory": "7",
}
_CEPAL = _LEVELS | {
    "edition": "41",
    "place": "39",
    "publisher": "38",
    "year": "43",
    "isbn": "47",
    "language": "64",
    "subject": "76",
    "summary": "72",
    "call_number": "3",
}
_CDS = {
    "title": "24^*",
    "other_title": "74^* 76^*",
    "author": "70",
    "corporate_author": "71",
    "edition": "25",
    "place": "26^a",
    "publisher": "26^b",
    "year": "26^c",
    "extent": "30",
    "series": "44",
    "subject": "69",
    "note": "50",
    "public": "12 72",
}
# ABCD numbers the fifteen elements in order, and keeps the file's name as the source.
_DUBLIN_CORE = {
    "title": "1 11",
    "author": "2 6",
    "subject": "3",
    "summary": "4",
    "publisher": "5",
    "year": "7",
    "language": "12",
}


def known_layout(usages: Mapping[str, Usage]) -> dict[str, list[Pick]]:
    def holds(tag: str, pattern: str, code: str | None = None) -> bool:
        return tag in usages and usages[tag].share(re.compile(pattern).match, code) > 0.7

    def holds_languages(tag: str) -> bool:
        return tag in usages and usages[tag].share(marc_language) > 0.7

    has_levels = holds("006", "(?i)[amcs]{1,3}$") and bool(usages.keys() & {"012", "018", "025"})
    layout: dict[str, str] = {}
    if has_levels and holds("064", ".*[0-9]{4}") and holds_languages("040"):
        layout = _LILACS
    elif has_levels and holds("043", ".*[0-9]{4}"):
        layout = _CEPAL
    elif (
        "024" in usages
        and holds("026", r"\W*c?[0-9]{4}", "c")
        and (holds("069", ".*<") or holds("070", r"\D+,"))
    ):
        layout = _CDS
    elif "001" in usages and any(
        holds(tag, "(?:application|text|image|audio|video)/") for tag in ("008", "009")
    ):
        layout = _DUBLIN_CORE
    return {role: list(map(Pick.parse, picks.split())) for role, picks in layout.items()}
