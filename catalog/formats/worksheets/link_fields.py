"""The fields that hold a record's links. Records here are in editable shape."""

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.worksheets.editing import Cited
from catalog.records.links import Link
from catalog.records.record import Field, Record


def links_by_place(format_: Format, record: Record) -> dict[int, list[Link]]:
    """The links that each linking field states, by the field's place in the record."""
    linking = {tag for tag, defined in format_.definition.fields.items() if defined.link}
    # A link's kind may depend on the rest of the record, such as its level.
    rest = [field for field in record.fields if field.tag not in linking]
    found = {}
    for place, field in enumerate(record.fields):
        if field.tag in linking:
            links = format_.links(record.with_fields([*rest, field]))
            if own := [link for link in links if link.tag == field.tag]:
                found[place] = own
    return found


def answered(
    format_: Format, own: Field, link: Link, source: Cited, target: Record
) -> Record | None:
    """`target` once it points back at the source; None if it cannot be the record meant."""
    back = format_.editing.link_back(own, link, source, target)
    names = {source.number, *source.description.issns}
    if back and not any(each.key in names for each in format_.links(target)):
        target = with_fields_in_order(target, [back])
    return target if format_.is_plausible_link(source.record, link, target) else None
