"""Adds, replaces and removes a field or a subfield. Records are in their editable shape."""

from dataclasses import dataclass
from typing import Literal

from catalog.formats.base import Format
from catalog.formats.definition import FieldDefinition
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record, Subfield
from catalog.records.text import fold
from catalog.revising.editable_fields import (
    Place,
    blank_field,
    rebuilt,
    require_plain,
    with_outcomes,
)

Operation = Literal["add_field", "add_subfield", "replace", "remove"]
_ALREADY_THERE = gettext_noop("It already has “%(label)s”, which cannot be repeated.")


@dataclass(frozen=True, kw_only=True)
class FieldEdit:
    operation: Operation
    text: str = ""
    containing: str = ""  # only the occurrences that have this text, whatever its case or accents
    indicators: str = ""  # of a new MARC field; blank takes the definition's

    def apply(self, format_: Format, record: Record, place: Place) -> Record:
        require_plain(format_, self.text)
        defined = format_.definition.fields.get(place.tag) or FieldDefinition(
            tag=place.tag, label=place.tag, repeatable=True
        )
        if self.operation == "add_field":
            return self._with_new_field(format_, record, defined, place)
        return with_outcomes(
            record,
            (
                self._edited(format_, each, defined, place) if each.tag == place.tag else each
                for each in record.fields
            ),
        )

    def _with_new_field(
        self, format_: Format, record: Record, defined: FieldDefinition, place: Place
    ) -> Record:
        code = _main_code(format_, defined) if place.code is None else place.code
        text, present = self._packed(defined), record.all(place.tag)
        is_packed = _packs_terms(defined)
        if any(
            text in each.value if is_packed else trimmed(each.text) == trimmed(text)
            for each in present
        ):
            return record
        fields = list(record.fields)
        if present and is_packed:
            fields[fields.index(present[-1])] = Field(place.tag, f"{present[-1].value} {text}")
        elif present and not defined.repeatable:
            raise ProblemError.of("not-repeatable", _ALREADY_THERE, label=defined.label)
        else:
            indicators = self.indicators or "".join(d.default or " " for d in defined.indicators)
            new = blank_field(format_, place.tag, code, text, indicators)
            fields.insert(_position_for(fields, place.tag), new)
        return record.with_fields(fields)

    def _edited(
        self, format_: Format, field: Field, defined: FieldDefinition, place: Place
    ) -> Field | None:
        if not self._is_meant(field.text):
            return field
        if place.code is None:
            if self.operation == "remove":
                return None
            return rebuilt(field, [(_main_code(format_, defined), self._packed(defined))])
        if self.operation == "add_subfield":
            return rebuilt(field, self._with_new_subfield(field, defined, place.code))
        # If the text is in some repeats of the subfield, it singles them out.
        is_narrowed = any(map(self._is_meant, field.all(place.code)))
        subfields = []
        for code, text in field.subfields:
            if code != place.code or (is_narrowed and not self._is_meant(text)):
                subfields.append((code, text))
            elif self.operation == "replace":
                closed = closed_like(text, self.text) if field.is_marc_data else self.text
                subfields.append((code, closed))
        return rebuilt(field, subfields)

    def _with_new_subfield(
        self, field: Field, defined: FieldDefinition, code: str
    ) -> list[Subfield]:
        subfields, subfield = field.subfields, defined.subfield(code)
        if trimmed(self.text) in map(trimmed, field.all(code)):
            return subfields
        if field.first(code) and subfield and not (code and subfield.repeatable):
            raise ProblemError.of("not-repeatable", _ALREADY_THERE, label=subfield.label)
        at = len(subfields) if code else 0
        # MARC's control subfields, such as $2, close the field.
        while at and field.is_marc_data and subfields[at - 1][0].isdigit() and code.isalpha():
            at -= 1
        return [*subfields[:at], (code, self.text), *subfields[at:]]

    def _is_meant(self, text: str) -> bool:
        return fold(self.containing) in fold(text)

    def _packed(self, defined: FieldDefinition) -> str:
        return f"<{self.text}>" if _packs_terms(defined) and "<" not in self.text else self.text


def closed_like(old: str, new: str) -> str:
    """`new` with the ISBD mark that closed `old`, unless it brings its own."""
    mark = old.strip()[len(trimmed(old)) :]
    if new.endswith(tuple("/:;,=")):
        return new
    return new + (mark.removeprefix(".") if new.endswith(tuple(".?!)-")) else mark)


def _packs_terms(defined: FieldDefinition) -> bool:
    example = defined.example
    return bool(defined.completes) and example.startswith("<") and example.endswith(">")


def _main_code(format_: Format, defined: FieldDefinition) -> str:
    if format_.editable_syntax == "marc" and (defined.subfield("a") or not defined.subfields):
        return "a"
    return defined.subfields[0].code if defined.subfields else ""


def _position_for(fields: list[Field], tag: str) -> int:
    """After its own repeats, or else after the last field with the nearest lower tag."""
    order = [((len(each.tag), each.tag), at) for at, each in enumerate(fields, 1)]
    return max((each for each in order if each[0] <= (len(tag), tag)), default=(None, 0))[1]
