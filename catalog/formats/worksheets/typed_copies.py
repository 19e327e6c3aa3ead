"""What a worksheet's save does to a record's copies."""

from collections.abc import Sequence
from dataclasses import replace

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies
from catalog.records.copy import Copy, Status, inventory_key
from catalog.records.record import Record


def content_and_copies(
    format_: Format, typed: Record, before: Record, held: Sequence[Copy]
) -> tuple[Record, list[Copy]]:
    """Copy fields in `typed` add to the copies `held`, or withdraw one of them.

    Some copies are read from fields that stay in the record, such as CEPAL's 2. Those follow
    their fields, for as long as nobody has changed them elsewhere.
    """
    content, brought, _ = lift_copies(format_, typed)
    implied_before = format_.read_copies(before)
    if len(content.fields) == len(typed.fields):
        if implied_before == list(held):
            return content, brought
        known = {inventory_key(each.inventory) for each in (*implied_before, *held)}
        return content, [*held, *(c for c in brought if inventory_key(c.inventory) not in known)]
    copies = list(held)
    places = {inventory_key(each.inventory): at for at, each in enumerate(held) if each.inventory}
    for copy in brought:
        at = places.get(inventory_key(copy.inventory))
        if at is not None and copy.status == Status.WITHDRAWN:
            copies[at] = replace(
                copies[at],
                status=copy.status,
                withdrawn_on=copy.withdrawn_on,
                withdrawal_reason=copy.withdrawal_reason,
            )
        else:
            copies.append(copy)
    return content, copies
