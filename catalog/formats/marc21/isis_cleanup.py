"""Makes valid MARC 21 of a record that was kept in ISIS, where nothing enforced it."""

import re
from collections.abc import Sequence
from datetime import datetime

from catalog.formats.definition import Definition
from catalog.formats.marc21.isis_fields import is_control
from catalog.formats.marc21.materials import BLANK_008, BLANK_LEADER, kind_of
from catalog.records.record import Field, Record

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f]")
_FIXED_DATA = re.compile(r"([0-9]{0,6}| {6})([a-z|].*)", re.DOTALL)
_MAIN_ENTRIES = ("100", "110", "111", "130")
# Local fields, and those whose indicators the definition does not list.
_FREE_INDICATORS = frozenset({"090", "092", "099", "690", "691", "853", "863", "880"})
_UNICODE_POSITION = 9


def cleaned(marc: Record, definition: Definition) -> Record:
    has_main_entry = marc.first(*_MAIN_ENTRIES) is not None
    leader = _valid_leader(marc.leader, definition)
    fixed = best_008([each.value for each in marc.all("008")])
    fields = [Field("008", _valid_008(fixed, kind_of(leader), definition))]
    for field in marc.fields:
        if len(field.tag) != 3 or field.tag in ("000", "008"):
            continue
        if field.tag == "005":
            if moment := _timestamp(field.value):
                fields.append(Field("005", moment))
        elif is_control(field.tag):
            fields.append(Field(field.tag, _CONTROL_CHARACTERS.sub(" ", field.value)))
        elif subfields := _tidy_subfields(field):
            indicators = _valid_indicators(field, definition)
            if field.tag == "245" and not (has_main_entry and field.indicators[0] == "0"):
                indicators = str(int(has_main_entry)) + indicators[1]
            fields.append(Field.marc(field.tag, indicators, subfields))
    # Notes, subjects and added entries keep the cataloguer's order within their block.
    fields.sort(key=lambda field: field.tag[0] if field.tag[0] in "567" else field.tag)
    return Record(fields, leader, marc.mfn)


def best_008(candidates: Sequence[str]) -> str:
    """Forty characters from the first candidate that has a date of entry, if any has."""
    matches = [found for each in candidates if (found := _FIXED_DATA.fullmatch(each))]
    if not matches:
        return BLANK_008
    entered, rest = next((found for found in matches if found[1].strip()), matches[0]).groups()
    # A date of entry that lost digits has shifted every position after it.
    fixed = (entered if len(entered.strip()) == 6 else BLANK_008[:6]) + rest
    fixed = re.sub(r"[^ -~]", " ", fixed + BLANK_008[len(fixed) :])[: len(BLANK_008)]
    return fixed if fixed[15:18].strip() else fixed[:15] + BLANK_008[15:18] + fixed[18:]


def _valid_008(fixed: str, kind: str, definition: Definition) -> str:
    """Whatever is not one of a position's codes becomes the fill character, "not coded"."""
    valid = list(fixed)
    for position in definition.fields["008"].positions:
        if position.codes and not position.open_codes and kind in (position.kinds or (kind,)):
            span = slice(position.start, position.start + position.length)
            if not all(each in definition.codes[position.codes] for each in fixed[span]):
                valid[span] = "|" * position.length
    return "".join(valid)


def _tidy_subfields(field: Field) -> list[tuple[str, str]]:
    subfields = [(code, _CONTROL_CHARACTERS.sub(" ", text)) for code, text in field.subfields]
    # The blanks of an LCCN are part of it.
    return [
        (c, text if field.tag == "010" else text.strip()) for c, text in subfields if text.strip()
    ]


def _valid_indicators(field: Field, definition: Definition) -> str:
    defined = definition.fields.get(field.tag)
    if defined is None or field.tag in _FREE_INDICATORS or defined.private:
        return field.indicators
    return "".join(
        value if value in definition.codes.get(indicator.codes, " ") else indicator.default or " "
        for indicator, value in zip(defined.indicators, field.indicators, strict=False)
    )


def _valid_leader(leader: str, definition: Definition) -> str:
    valid = list(BLANK_LEADER)
    for position in definition.fields["LDR"].positions:
        value = leader[position.start : position.start + 1]
        if position.start != _UNICODE_POSITION and value in definition.codes[position.codes]:
            valid[position.start] = value
    return "".join(valid)


def _timestamp(typed: str) -> str:
    """Blank unless the digits make a real moment."""
    digits = re.sub(r"[^0-9]", "", typed)
    if len(digits) < 14:
        return ""
    try:
        datetime.strptime(digits[:14], "%Y%m%d%H%M%S")
    except ValueError:
        return ""
    return f"{digits[:14]}.{digits[14:15] or 0}"
