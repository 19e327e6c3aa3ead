"""A physical copy, apart from the format that recorded it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from catalog.records.record import Subfield
from catalog.records.text import sort_key


class Status(StrEnum):
    AVAILABLE = "available"
    REFERENCE = "reference"
    PROCESSING = "processing"
    DAMAGED = "damaged"
    LOST = "lost"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Copy:
    """The values of one item.

    A blank `call_number` means the record's own. Dates are ISO text (`1996-09-09`) where they
    could be read and the typed text otherwise. `extra` holds the subfields that have no column,
    under the codes of the record's format. `provenance`, `price`, `private_note`,
    `withdrawal_reason` and `extra` are private.
    """

    inventory: str = ""
    barcode: str = ""
    call_number: str = ""
    volume: str = ""
    copy_number: str = ""
    status: str = Status.AVAILABLE
    branch: str = ""
    location: str = ""
    collection: str = ""
    item_type: str = ""
    public_note: str = ""
    provenance: str = ""
    acquired_on: str = ""
    price: str = ""
    private_note: str = ""
    withdrawn_on: str = ""
    withdrawal_reason: str = ""
    extra: tuple[Subfield, ...] = ()


def inventory_key(number: str) -> str:
    """Equal for `152` and `00152`, and in numeric order by code point."""
    return sort_key(number)[:100]


def shown_date(typed: str) -> str:
    try:
        return f"{date.fromisoformat(typed):%d/%m/%Y}"
    except ValueError:
        return typed
