"""The subfields of a format's item field that have no column in `Copy`.

Each format decides which those are, so they are found by writing a copy and reading it back.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from catalog.formats.base import Format
from catalog.formats.definition import FieldDefinition
from catalog.formats.marc21 import FORMAT as MARC21
from catalog.formats.marc21.copies import TAG as KOHA_TAG
from catalog.records.copy import Copy, Status
from catalog.records.record import DELIMITER, Field, Record

_SAMPLE = "7"
_STATUS_FLAGS = ("0", "1", "4", "7")


class OtherSubfield(NamedTuple):
    code: str  # as in Copy.extra
    label: str
    choices: Mapping[str, str]


def other_subfields(format_: Format, siblings: Sequence[Copy]) -> dict[str, OtherSubfield]:
    """Those defined for the field in which a record with these copies keeps them."""
    codes = dict.fromkeys(code for copy in siblings for code, _ in copy.extra if code != "i")
    shape = Copy(inventory="1", extra=tuple((code, "") for code in codes))
    field = next(iter(format_.write_copies([shape])), None)
    if field is None:
        return {}
    is_koha = field.tag == KOHA_TAG
    definition = (MARC21 if is_koha else format_).definition
    defined = definition.fields.get(field.tag) or FieldDefinition(tag=field.tag, label="")
    mark = DELIMITER if field.is_marc_data else "^"
    # CEPAL leaves a status that it cannot read among the others, though it has a column.
    spelled = format_.write_copies([replace(shape, status=Status.DAMAGED)])[0].subfields
    in_columns = {code for code, text in spelled if text == Status.DAMAGED}
    in_columns |= {code for code, text in field.subfields if text == shape.inventory}
    found = {}
    for subfield in (each for each in defined.subfields if each.code not in {"", *in_columns}):
        probe = Field(field.tag, f"{field.value}{mark}{subfield.code}{_SAMPLE}")
        for copy in format_.read_copies(Record([probe]))[:1]:
            for code in (code for code, text in copy.extra if text == _SAMPLE):
                choices = definition.codes.get(subfield.codes, {})
                found[code] = OtherSubfield(code, subfield.label, choices)
    return found


def number_and_provenance(format_: Format, typed: str) -> tuple[str, str]:
    """BIBES types both at once: `00540S` is number 00540, from the Plan Social."""
    read = format_.read_copies(Record(format_.write_copies([Copy(inventory=typed)])))
    return (read[0].inventory, read[0].provenance) if read and read[0].provenance else (typed, "")


def with_status_flags(format_: Format, copy: Copy) -> Copy:
    """Koha spells a status as several flags among the other subfields; keep them in step."""
    written = format_.write_copies([copy])
    if not written or written[0].tag != KOHA_TAG:
        return copy
    read_back = dict(written[0].subfields)
    extra = (
        (code, read_back.get(code, text) if code in _STATUS_FLAGS else text)
        for code, text in copy.extra
    )
    return replace(copy, extra=tuple(extra))
