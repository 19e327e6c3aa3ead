"""Tells BIBES from CEPAL, whose tags it borrows, and from other ISIS bases."""

import re
from collections.abc import Sequence

from catalog.files.source import TableField
from catalog.formats.common.cepal_signs import first_values, names_other_fields, states_cepal_level
from catalog.records.record import Record

_TITLES = frozenset({"018", "030", "100", "101"})
_TAGS = frozenset(
    f"{number:03}"
    for numbers in (
        (1, 2, 3, 4, 6, 9, 15, 16, 17, 18, 20, 25, 29, 30, 31, 33, 34, 35, 38, 39, 41, 43, 47),
        (64, 66, 67, 68, 76, 80, 92, 97, 99, 100, 101, 115, 116, 118, 130, 138, 139, 143, 168),
    )
    for number in numbers
)
_FIRST_LOCAL_TAG = "300"
# How values start that only BIBES would hold.
_SIGNS = {
    tag: re.compile(pattern, re.IGNORECASE)
    for tags, pattern in (
        ("001", r"\d{1,3} ?- ?\d{1,2} ?(?:\^|$)"),
        ("002", r"\d{5}[a-z]?(?:\^b|$)"),
        ("003", r"[^^]+\^[l1]"),
        ("006", r"(?:s|as|am)$"),
        ("009", r"in$"),
        ("015", r"[^\W\d][^^,]*, ?[^\W\d]"),
        ("016", r"[^^]+\^[fdo]"),
        ("018", r"[^^]+\^r"),
        ("025", r"[^^]+\^[nsu]"),
        ("066 067", r"\d+$"),
        ("092", r"\d{5}-\d{8}"),
        ("100 101", r"[^^]+--"),
        ("115 116 118 130 138 139 168", r"[^^\d]"),
    )
    for tag in tags.split()
}


def likelihood(sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
    records = [record for record in sample if record.fields and not record.leader]
    fitting = [record for record in records if _fits(record)]
    titled = [each for each in fitting if any(field.tag in _TITLES for field in each.fields)]
    if not titled:
        return 0.0
    is_marked = sum(map(_has_sign, titled)) * 4 >= len(fitting)
    certainty = 0.95 if is_marked and not names_other_fields(field_table) else 0.6
    # A few stray records do not make a base something else.
    return certainty * min(1.0, len(fitting) / len(records) / 0.75)


def _fits(record: Record) -> bool:
    tags = {each.tag for each in record.fields if len(each.tag) == 3}
    shared = {tag for tag in tags if tag < _FIRST_LOCAL_TAG}
    # DOCPAL keeps its literature type where BIBES has the inventory number.
    if "012" in tags or states_cepal_level(first_values(record)) or record.text("002").isalpha():
        return False
    return len(shared - _TAGS) * 4 <= len(shared)


def _has_sign(record: Record) -> bool:
    return any(
        sign.match(field.value.strip())
        for field in record.fields
        if (sign := _SIGNS.get(field.tag))
    )
