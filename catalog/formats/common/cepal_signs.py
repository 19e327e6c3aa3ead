"""What tells CEPAL from BIBES, and both from other bases with the same tags."""

import re
from collections.abc import Mapping, Sequence

from catalog.files.source import TableField
from catalog.records.record import Record
from catalog.records.text import fold

LEVEL = re.compile(r"a?m?[cs]|a?m|a|k", re.IGNORECASE)

_LITERATURE_TYPE = re.compile(r"[MSTCVNK][SCP]{0,2}", re.IGNORECASE)
_FIELD_NAMES = {"018": ("tit",), "038": ("edit", "publi")}


def names_other_fields(field_table: Sequence[TableField]) -> bool:
    """Whether the FDT has something else where CEPAL and BIBES have title and publisher."""
    return any(
        not any(word in fold(field.name) for word in _FIELD_NAMES[field.tag])
        for field in field_table
        if field.tag in _FIELD_NAMES
    )


def first_values(record: Record) -> dict[str, str]:
    return {field.tag: field.value.strip() for field in reversed(record.fields)}


def states_cepal_level(values: Mapping[str, str]) -> bool:
    """BIBES has no field 5, and its field 4 is a carrier."""
    literature_type = _LITERATURE_TYPE.fullmatch(values.get("004", ""))
    return bool(
        LEVEL.fullmatch(values.get("005", ""))
        or (literature_type and LEVEL.fullmatch(values.get("006", "")))
    )
