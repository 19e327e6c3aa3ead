"""What a new record holds before anything is typed. Records here are in editable shape."""

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.definition import Worksheet
from catalog.formats.worksheets.automatic import ON_FIRST_SAVE, automatic_places
from catalog.records.record import Field, Record

LEADER = "LDR"
_UPWARD_LINKS = ("host", "mother", "owner")


def presets_of(format_: Format, worksheet: Worksheet) -> dict[str, str]:
    fields = format_.definition.fields
    on_sheet = (fields[tag] for tag in (LEADER, *worksheet.tags) if tag in fields)
    presets = {each.tag: each.default for each in on_sheet if each.default} | {**worksheet.presets}
    # A library's own MARC worksheet may say nothing of the fixed fields that every record needs.
    if format_.editable_syntax == "marc":
        usual = next(iter(format_.definition.worksheets.values())).presets
        return {**usual, **presets}
    return presets


def with_presets(format_: Format, record: Record, worksheet: Worksheet) -> Record:
    presets = presets_of(format_, worksheet)
    leader = presets.pop(LEADER, "")
    added = [Field(tag, value) for tag, value in presets.items() if not record.first(tag)]
    return Record(with_fields_in_order(record, added).fields, record.leader or leader)


def duplicate_of(format_: Format, record: Record) -> Record:
    """The description alone: no numbers, dates, holdings, or links other than to its source."""
    definition = format_.definition
    left_out = {tag for tag, _, _ in automatic_places(definition, ON_FIRST_SAVE)}
    left_out |= format_.editing.identifying_tags
    left_out |= {
        tag
        for tag, defined in definition.fields.items()
        if defined.holdings or (defined.link and defined.link not in _UPWARD_LINKS)
    }
    kept = (each for each in record.fields if each.tag not in left_out)
    return Record([each for each in kept if not format_.is_copy_field(each)], record.leader)
