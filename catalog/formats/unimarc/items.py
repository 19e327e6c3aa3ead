"""Copies: the French 995, PMB's 996 beside it, and whatever else the table of layouts has."""

from collections.abc import Sequence
from dataclasses import replace

from catalog.formats.marc21.copy_layouts import LAYOUTS, layout_holding, layouts_of
from catalog.records.copy import Copy
from catalog.records.record import Field, Record

_LAYOUTS, _USUAL = layouts_of("unimarc"), LAYOUTS["french_995"]
_TAGS = frozenset(each.tag for each in _LAYOUTS)


def is_copy_field(field: Field) -> bool:
    return field.tag in _TAGS and layout_holding(field, _LAYOUTS) is not None


def read_copies(record: Record) -> list[Copy]:
    """A system that lists each copy in two fields is believed in the fuller, whose row is first."""
    fields = [each for each in record.fields if each.tag in _TAGS]
    items = [(layout, each) for each in fields if (layout := layout_holding(each, _LAYOUTS))]
    if not items:
        return []
    fullest = min((layout for layout, _ in items), key=_LAYOUTS.index).tag
    read = [(each.tag == fullest, layout.read(each)) for layout, each in items]
    listed = {"", *(copy.inventory for is_full, copy in read if is_full)}
    return [copy for is_full, copy in read if is_full or copy.inventory not in listed]


def write_copies(copies: Sequence[Copy], branch: str = "") -> list[Field]:
    """Each in the layout that it came from, which its other subfields tell, or else in a 995."""
    fields = []
    for copy in (replace(each, branch=each.branch or branch) for each in copies):
        tags = {code[:-1] for code, _ in copy.extra}
        written = ((each, each.write(copy)) for each in _LAYOUTS if each.signs and each.tag in tags)
        own = next((field for layout, field in written if layout.holds_item(field)), None)
        if own and own.tag != _USUAL.tag:  # PMB loads its copies from the 995
            fields.append(_USUAL.write(Copy(copy.inventory, call_number=copy.call_number)))
        fields.append(own or _USUAL.write(copy))
    return [each for each in fields if each.is_marc_data]
