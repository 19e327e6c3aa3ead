"""The fields that a batch may touch, and the text that it may write in them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from catalog.formats.base import Format
from catalog.formats.definition import FieldDefinition
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, Record, Subfield

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_MARK_IN_TEXT = gettext_noop(
    "In this format “%(mark)s” is a mark with a meaning, so it cannot be written as text."
)


class Place(NamedTuple):
    """A whole field, if `code` is None, or one of its subfields."""

    tag: str
    code: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Place":
        tag, mark, code = text.partition("$")
        return cls(tag, code if mark else None)

    def __str__(self) -> str:
        return self.tag if self.code is None else f"{self.tag}${self.code}"


def format_key(format_: Format, local_format_id: int | None) -> str:
    """The same for all records whose tags mean the same."""
    return f"{format_.family}-{local_format_id}" if local_format_id else format_.family


def is_changeable(format_: Format, tag: str) -> bool:
    """Not fixed-length fields, links (which have another end) or copies (which are items)."""
    is_marc = format_.editable_syntax == "marc"
    if is_marc and (tag < "010" or tag == "LDR"):
        return False
    defined = format_.definition.fields.get(tag)
    if defined and (defined.positions or defined.link or defined.automatic == "number"):
        return False
    inventory = format_.editing.inventory
    if inventory and tag == inventory[0]:
        return False
    samples = [blank_field(format_, tag, "a", "1"), Field(tag, "1")]
    return not any(map(format_.is_copy_field, samples))


def changeable_fields(format_: Format) -> list[FieldDefinition]:
    return [each for tag, each in format_.definition.fields.items() if is_changeable(format_, tag)]


def blank_field(format_: Format, tag: str, code: str, text: str, indicators: str = "") -> Field:
    if format_.editable_syntax == "marc":
        return Field.marc(tag, indicators, [(code, text)])
    return Field.isis(tag, [(code, text)])


def require_printable(text: str) -> None:
    if _CONTROL.search(text):
        message = gettext_noop("The text has a line break or an invisible control character.")
        raise ProblemError.of("control-character", message)


def require_plain(format_: Format, text: str, isis_marks: str = "^") -> None:
    require_printable(text)
    if format_.syntax == "isis" and (mark := next((m for m in isis_marks if m in text), "")):
        raise ProblemError.of("mark-in-text", _MARK_IN_TEXT, mark=mark)


def rebuilt(field: Field, subfields: Sequence[Subfield]) -> Field | None:
    """The field with these subfields, less those that were emptied. None if it has no text left."""
    before = field.subfields
    if list(subfields) == before:
        return field
    kept = [each for each in subfields if each[1].strip() or each in before]
    if not any(text.strip() for _, text in kept):
        return None
    result = field.with_subfields(kept)
    if result.subfields != kept:  # a stray ^ has come to stand before a letter
        raise ProblemError.of("mark-in-text", _MARK_IN_TEXT, mark="^")
    return result


def with_outcomes(record: Record, outcomes: Iterable[Field | None]) -> Record:
    """`outcomes` has one for each field. A change never leaves a field repeated word for word."""
    pairs = list(zip(record.fields, outcomes, strict=True))
    seen = {_wording(old) for old, new in pairs if new == old}
    fields = []
    for old, new in pairs:
        if new and (new == old or _wording(new) not in seen):
            fields.append(new)
            seen.add(_wording(new))
    return record.with_fields(fields)


def _wording(field: Field) -> tuple[str, str]:
    return field.tag, field.value.rstrip(" .")
