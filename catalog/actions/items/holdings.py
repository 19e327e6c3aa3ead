"""A serial's holdings statements, in whichever field its format keeps them."""

from dataclasses import replace

from catalog.actions.permissions import Actor
from catalog.actions.records.changing import changing
from catalog.actions.records.stamp_record import occasion_of, stamped
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.definition import FieldDefinition
from catalog.models import CatalogRecord
from catalog.records.holdings.receiving import Style, add_issue
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, Record
from catalog.storage.state import RecordState


def holdings_field(format_: Format) -> FieldDefinition | None:
    return next((each for each in format_.definition.fields.values() if each.holdings), None)


def statements_of(format_: Format, content: Record) -> list[str]:
    defined = holdings_field(format_)
    return list(_statements(defined, format_.to_editable(content)).values()) if defined else []


def receive_issue(
    actor: Actor,
    record: CatalogRecord,
    version: int,
    year: int,
    volume: int | None,
    number: int | None,
) -> bool:
    """False if the holdings already include it."""
    with changing(actor, record, version) as (writer, row):
        format_ = row.cataloguing_format(writer.formats)
        defined = holdings_field(format_)
        if defined is None:
            message = gettext_noop("%(format)s has no field for a serial's holdings.")
            raise ProblemError.of("no-holdings-field", message, format=format_.name)
        shown = format_.to_editable(row.content)
        held = _statements(defined, shown)
        updated = add_issue(list(held.values()), year, volume, number, _style(defined))
        if updated == list(held.values()):
            return False
        edited = _with_statements(defined, shown, held, updated)
        occasion = occasion_of(actor, row.library, format_, row.control_number)
        edited = stamped(format_, edited, occasion, is_new=False)
        content = format_.from_editable(edited, row.content)
        return writer.save(row, replace(RecordState.of(row), content=content, edited_by_hand=True))


def _style(defined: FieldDefinition) -> Style:
    return "plain" if defined.subfield("a") else "bibun" if defined.subfield("d") else "bibes"


def _statements(defined: FieldDefinition, record: Record) -> dict[int, str]:
    """By the place of their field. In MARC a statement is $a, and notes may stand beside it."""
    return {
        at: field.first("a") if _style(defined) == "plain" else field.value
        for at, field in enumerate(record.fields)
        if field.tag == defined.tag
        and (field.first("a") if _style(defined) == "plain" else field.text)
    }


def _with_statements(
    defined: FieldDefinition, record: Record, held: dict[int, str], updated: list[str]
) -> Record:
    """`updated` has one statement changed, or one more."""
    places, fields = list(held), list(record.fields)
    same = 0
    while same < len(places) and held[places[same]] == updated[same]:
        same += 1
    statement, is_marc = updated[same], _style(defined) == "plain"
    if len(updated) == len(places):
        at = places[same]
        fields[at] = _with_a(fields[at], statement) if is_marc else Field(defined.tag, statement)
        return record.with_fields(fields)
    added = Field(defined.tag, statement)
    if is_marc:
        indicators = "".join(each.default or " " for each in defined.indicators)
        added = Field.marc(defined.tag, indicators, [("a", statement)])
    if not places:
        return with_fields_in_order(record, [added])
    fields.insert(places[same] if same < len(places) else places[-1] + 1, added)
    return record.with_fields(fields)


def _with_a(field: Field, text: str) -> Field:
    subfields = field.subfields
    at = next(at for at, (code, typed) in enumerate(subfields) if code == "a" and typed.strip())
    subfields[at] = ("a", text)
    return field.with_subfields(subfields)
