"""Tells CEPAL by what its fields hold, since LILACS and others use the same tags."""

import re
from collections.abc import Mapping, Sequence

from catalog.files.source import TableField
from catalog.records.record import Record
from catalog.records.text import fold

_TITLES = ("012", "018", "025", "030")
_TITLE = re.compile(r"(?:\^a)?[^^]*[^\W\d]{3}")
_LEVEL = re.compile(r"a?m?[cs]|a?m|a|k", re.IGNORECASE)
_LITERATURE_TYPE = re.compile(r"[MSTCVNK][SCP]{0,2}", re.IGNORECASE)
_DESCRIPTORS = re.compile(r"<[^<>]+>")
# How fields start in LILACS, which has its imprint in 62-67 and its language in 40.
_FOREIGN = {
    "004": re.compile(r"[^\W\d]{4}"),
    "005": re.compile(r"[TN]|[A-Z]{2}"),
    "014": re.compile(r"\^f"),
    "064": re.compile(r"\D*\d"),
    "065": re.compile(r"\d"),
    "087": re.compile(r"\^d"),
}
_FIELD_NAMES = {"018": ("tit",), "038": ("edit", "publi")}


def likelihood(sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
    records = [_first_values(each) for each in sample if each.fields and not each.leader]
    shaped = [values for values in records if _has_cepal_shape(values)]
    if not shaped:
        return 0.0
    is_foreign = sum(map(_has_foreign_values, shaped)) * 2 >= len(shaped)
    certainty = 0.55 if is_foreign or names_other_fields(field_table) else 0.95
    # A few stray records do not make a base something else.
    return certainty * min(1.0, len(shaped) / len(records) / 0.75)


def states_cepal_level(record: Record) -> bool:
    """BIBES has no field 5, and its field 4 is a carrier."""
    return _states_level(_first_values(record))


def names_other_fields(field_table: Sequence[TableField]) -> bool:
    """Whether the FDT has something else where CEPAL and BIBES have title and publisher."""
    return any(
        not any(word in fold(field.name) for word in _FIELD_NAMES[field.tag])
        for field in field_table
        if field.tag in _FIELD_NAMES
    )


def _first_values(record: Record) -> dict[str, str]:
    return {field.tag: field.value.strip() for field in reversed(record.fields)}


def _states_level(values: Mapping[str, str]) -> bool:
    literature_type = _LITERATURE_TYPE.fullmatch(values.get("004", ""))
    return bool(
        _LEVEL.fullmatch(values.get("005", ""))
        or (literature_type and _LEVEL.fullmatch(values.get("006", "")))
    )


def _has_cepal_shape(values: Mapping[str, str]) -> bool:
    # BIBUN states its levels in the same way, and has its title in 24 ^t or 36 ^t.
    if "^t" in values.get("024", "").lower() + values.get("036", "").lower():
        return False
    if not any(_TITLE.match(values.get(tag, "")) for tag in _TITLES):
        return False
    if _states_level(values):
        return True
    # BIBES also has levels m, s, as and am, but none of these fields.
    has_own_fields = any(tag in values for tag in ("005", "012", "040", "044", "072"))
    level = values.get("006", "").lower()
    if _LEVEL.fullmatch(level):
        return has_own_fields or level not in ("m", "s", "as", "am")
    return has_own_fields and bool(_DESCRIPTORS.match(values.get("076", "")))


def _has_foreign_values(values: Mapping[str, str]) -> bool:
    return any(pattern.match(values.get(tag, "")) for tag, pattern in _FOREIGN.items())
