"""Copies of a mapped base: one for each occurrence of a field mapped as the inventory."""

from collections.abc import Sequence

from catalog.formats.isis.mapping import Pick, TagMapping
from catalog.records.copy import Copy
from catalog.records.record import Field, Record

# A code that no ISIS subfield can have. It names the field that a copy came from.
_ORIGIN = "#"


def copy_tags(mapping: TagMapping) -> set[str]:
    """Fields that also describe the document must stay in the record."""
    tags = {pick.tag for pick in mapping.picks("inventory")}
    return {tag for tag in tags if mapping.roles_of(tag) == ["inventory"]}


def read_copies(record: Record, mapping: TagMapping) -> list[Copy]:
    picks = mapping.picks("inventory")
    default = _default_pick(mapping)
    copies = []
    for pick in picks:
        for field in record.all(pick.tag):
            extra = field.subfields
            number = next((each for each in extra if each[0] in (pick.codes or ("",))), None)
            if number:
                extra.remove(number)
            elif len(mapping.roles_of(pick.tag)) > 1:
                continue
            if pick != default:
                extra.append((_ORIGIN, pick.tag))
            copies.append(Copy(inventory=number[1].strip() if number else "", extra=tuple(extra)))
    return copies


def write_copies(copies: Sequence[Copy], mapping: TagMapping) -> list[Field]:
    lifted = copy_tags(mapping)
    picks = {pick.tag: pick for pick in mapping.picks("inventory") if pick.tag in lifted}
    default = _default_pick(mapping)
    fields = []
    for copy in copies:
        origin = dict(copy.extra).get(_ORIGIN)
        if pick := picks.get(origin) if origin else default:
            number = [(pick.codes[0] if pick.codes else "", copy.inventory)]
            subfields = (number if copy.inventory else []) + [
                each for each in copy.extra if each[0] != _ORIGIN
            ]
            fields.append(Field.isis(pick.tag, sorted(subfields, key=lambda each: bool(each[0]))))
    return fields


def _default_pick(mapping: TagMapping) -> Pick | None:
    lifted = copy_tags(mapping)
    return next((pick for pick in mapping.picks("inventory") if pick.tag in lifted), None)
