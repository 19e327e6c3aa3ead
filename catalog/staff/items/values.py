"""The values of a copy, under the names that staff know them by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.actions.items.subfields import OtherSubfield, other_subfields
from catalog.formats.base import Format
from catalog.models import Item
from catalog.models.items import STATUS_LABELS
from catalog.records.copy import Copy, shown_date

LABELS = {
    "inventory": _("Inventory number"),
    "barcode": _("Barcode"),
    "call_number": _("Call number"),
    "volume": _("Volume"),
    "copy_number": _("Copy number"),
    "status": _("Status"),
    "branch": _("Branch"),
    "location": _("Location"),
    "collection": _("Collection"),
    "item_type": _("Item type"),
    "public_note": _("Note for readers"),
    "provenance": _("Provenance"),
    "acquired_on": _("Date of acquisition"),
    "price": _("Price"),
    "private_note": _("Internal note"),
    "withdrawn_on": _("Date of withdrawal"),
    "withdrawal_reason": _("Reason for withdrawal"),
}


class ShownCopy(NamedTuple):
    item: Item
    values: dict[str, str]
    others: dict[str, str]


def labelled_values(copy: Copy, others: Mapping[str, OtherSubfield]) -> dict[str, str]:
    return _columns(copy) | _subfields(copy, others)


def shown_copies(format_: Format, items: Sequence[Item]) -> list[ShownCopy]:
    copies = [item.as_copy() for item in items]
    others = other_subfields(format_, copies)
    return [
        ShownCopy(item, _columns(copy, but=("inventory", "status")), _subfields(copy, others))
        for item, copy in zip(items, copies, strict=True)
    ]


def _columns(copy: Copy, but: Sequence[str] = ()) -> dict[str, str]:
    values = asdict(copy) | {"status": str(STATUS_LABELS.get(copy.status, copy.status))}
    values |= {name: shown_date(values[name]) for name in ("acquired_on", "withdrawn_on")}
    return {str(LABELS[name]): values[name] for name in LABELS if values[name] and name not in but}


def _subfields(copy: Copy, others: Mapping[str, OtherSubfield]) -> dict[str, str]:
    values: dict[str, str] = {}
    for _place, code, text in typed_subfields(copy):
        label = subfield_label(code, others)
        values[label] = f"{values[label]} ; {text}" if values.get(label) else text
    return values


def typed_subfields(copy: Copy) -> Iterator[tuple[int, str, str]]:
    """Place, code and text of `extra`, without the marks that formats leave in it."""
    for place, (code, text) in enumerate(copy.extra):
        if code.isalnum() and text.strip():
            yield place, code, text


def subfield_label(code: str, others: Mapping[str, OtherSubfield]) -> str:
    return f"{others[code].label if code in others else gettext('Subfield')} ({code})"
