"""Tells the IBERMARC of 1976 from MARC 21, with which it shares a container and most tags."""

import re

from catalog.records.record import Field, Record

CONVINCING = 3

_PERSON_TAGS = ("100", "600", "700", "800")
_LATER_TAGS = frozenset(
    {"003", "005", "006", "007", "017", "019", "035", "040", "264", "336", "337", "338", "651"}
)
_DIRECTORY_ENTRY = re.compile(r"(...)([0-9]{4})([0-9]{5})")


def is_ibermarc(raw_record: bytes) -> bool:
    """Whether one ISO 2709 record is IBERMARC, and so is in the characters of annex 3."""
    text = raw_record.decode("latin-1")
    leader = text[:24]
    if leader[9:12] != " 22":
        return False
    directory, _, body = text[24:].partition("\x1e")
    fields = [
        Field(tag, body[int(start) : int(start) + int(length)].rstrip("\x1e\x1d"))
        for tag, length, start in _DIRECTORY_ENTRY.findall(directory)
    ]
    return evidence(Record(fields, leader)) >= CONVINCING


def evidence(record: Record) -> int:
    """Above zero for signs of IBERMARC, below for signs of MARC 21.

    Any one sign also turns up as a slip in MARC 21, so only a forename in $m convinces alone.
    """
    tags = {field.tag for field in record.fields}
    if not record.leader or "245" not in tags:
        return 0
    return (
        _leader_evidence(record.leader)
        + _fixed_evidence(record.value("008"))
        + _name_evidence(record.all(*_PERSON_TAGS))
        + 2 * bool(tags & {"021", "241", "840"})
        - 2 * len(tags & _LATER_TAGS)
    )


def _leader_evidence(leader: str) -> int:
    return 2 * (leader[20:24] == "45  ") + (leader[18:19] in ("0", "1")) - (leader[9:10] == "a")


def _fixed_evidence(fixed: str) -> int:
    if len(fixed) < 38:
        return 0
    has_iso_country = re.fullmatch("[A-Z]{2} ", fixed[15:18]) is not None
    has_marc_country = fixed[15:18] == "sp " or fixed[17].isalpha()
    has_official_flag = fixed[28] in "01"  # MARC 21 has a letter or a blank here
    fills_reserved = bool(fixed[22].strip() or fixed[32:34].strip() or fixed[39:].strip())
    return 2 * (has_iso_country + has_official_flag - has_marc_country) - fills_reserved


def _name_evidence(people: list[Field]) -> int:
    # In MARC 21, $m is a medium of performance, and follows a title.
    if any(each.first("m") and not each.first("t") for each in people):
        return 4
    if any(re.search(r", *\w", each.first("a")) for each in people):
        return -4
    return 2 * any(each.indicators[0] in "4568" for each in people)
