"""Tells CEPAL by what its fields hold, since LILACS and others use the same tags."""

import re
from collections.abc import Mapping, Sequence

from catalog.files.source import TableField
from catalog.formats.common.cepal_signs import (
    LEVEL,
    first_values,
    names_other_fields,
    states_cepal_level,
)
from catalog.records.record import Record

_TITLES = ("012", "018", "025", "030")
_TITLE = re.compile(r"(?:\^a)?[^^]*[^\W\d]{3}")
_YEAR = re.compile(r"(?:1[5-9]|20)[0-9]{2}")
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


def likelihood(sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
    records = [first_values(each) for each in sample if each.fields and not each.leader]
    shaped = [values for values in records if _has_cepal_shape(values)]
    by_layout = [values for values in records if _has_cepal_layout(values)]
    return max(
        _score(shaped, len(records), field_table, certainty=0.95),
        # Lower, so that a BIBES base with a few of CEPAL's fields stays BIBES.
        _score(by_layout, len(records), field_table, certainty=0.85),
    )


def _score(
    shaped: Sequence[Mapping[str, str]],
    total: int,
    field_table: Sequence[TableField],
    certainty: float,
) -> float:
    if not shaped:
        return 0.0
    is_foreign = sum(map(_has_foreign_values, shaped)) * 2 >= len(shaped)
    if is_foreign or names_other_fields(field_table):
        certainty = 0.55
    # A few stray records do not make a base something else.
    return certainty * min(1.0, len(shaped) / total / 0.75)


def _has_cepal_shape(values: Mapping[str, str]) -> bool:
    # BIBUN states its levels in the same way, and has its title in 24 ^t or 36 ^t.
    if "^t" in values.get("024", "").lower() + values.get("036", "").lower():
        return False
    if not any(_TITLE.match(values.get(tag, "")) for tag in _TITLES):
        return False
    if states_cepal_level(values):
        return True
    # BIBES also has levels m, s, as and am, but none of these fields.
    has_own_fields = any(tag in values for tag in ("005", "012", "040", "044", "072"))
    level = values.get("006", "").lower()
    if LEVEL.fullmatch(level):
        return has_own_fields or level not in ("m", "s", "as", "am")
    return has_own_fields and bool(_DESCRIPTORS.match(values.get("076", "")))


def _has_cepal_layout(values: Mapping[str, str]) -> bool:
    """For a base that states no level: its title and imprint, and a field that BIBES lacks."""
    return (
        any(_TITLE.match(values.get(tag, "")) for tag in _TITLES)
        and ("038" in values or "039" in values)
        and bool(_YEAR.search(values.get("043", "") + values.get("044", "")))
        and any(tag in values for tag in ("012", "040", "042", "044", "072", "079"))
    )


def _has_foreign_values(values: Mapping[str, str]) -> bool:
    return any(pattern.match(values.get(tag, "")) for tag, pattern in _FOREIGN.items())
