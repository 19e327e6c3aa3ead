"""The dates, names and numbers that a definition marks `automatic`."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.definition import Automatic, Definition, Text
from catalog.records.record import Field, Record

ON_OPENING: frozenset[Automatic] = frozenset({"created_on", "created_by", "library"})
ON_EVERY_SAVE: frozenset[Automatic] = frozenset({"changed_on", "changed_by"})
ON_FIRST_SAVE: frozenset[Automatic] = ON_OPENING | ON_EVERY_SAVE | {"number"}


@dataclass(frozen=True, slots=True)
class Occasion:
    now: datetime
    operator: str
    library: str
    number: str = ""

    def text_for(self, defined: Text) -> str:
        if defined.automatic in ("created_on", "changed_on"):
            return self.now.strftime(defined.date_format)
        named = {"library": self.library, "number": self.number}
        # A caret in a name would start an ISIS subfield.
        text = named.get(defined.automatic, self.operator).replace("^", " ")
        return text[: defined.max_length or None]


def automatic_places(
    definition: Definition, kinds: Collection[Automatic]
) -> Iterator[tuple[str, str, Text]]:
    """Tag, subfield code ("" for a whole field) and definition."""
    for tag, defined in definition.fields.items():
        if defined.automatic in kinds:
            yield tag, "", defined
        yield from ((tag, each.code, each) for each in defined.subfields if each.automatic in kinds)


def fill_automatic(
    format_: Format, record: Record, occasion: Occasion, kinds: Collection[Automatic]
) -> Record:
    """What was typed stays, except in the places that tell of the last change."""
    record = record.with_fields(record.fields)
    for tag, code, defined in automatic_places(format_.definition, kinds):
        text, current = occasion.text_for(defined), record.first(tag)
        if not text:
            continue
        if current is None:
            is_marc_data = code and format_.editable_syntax == "marc"
            subfields = [(code, text)]
            added = Field.marc(tag, "", subfields) if is_marc_data else Field.isis(tag, subfields)
            record = with_fields_in_order(record, [added])
        elif defined.automatic in ON_EVERY_SAVE or not current.first(code):
            record.fields[record.fields.index(current)] = _with_text(current, code, text)
    return record


def _with_text(field: Field, code: str, text: str) -> Field:
    subfields = field.subfields
    at = next((at for at, each in enumerate(subfields) if each[0] == code), None)
    if at is None:
        subfields.insert(len(subfields) if code else 0, (code, text))
    else:
        subfields[at] = (code, text)
    return field.with_subfields(subfields)
