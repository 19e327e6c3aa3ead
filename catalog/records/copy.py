"""A physical copy, apart from the format that recorded it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import Any

from catalog.records.problems import gettext_noop
from catalog.records.record import Subfield
from catalog.records.text import sort_key


class Status(StrEnum):
    """Every status of a copy. One further down outweighs those above it."""

    label: str
    tone: str  # of its badge
    koha_flag: Subfield  # in a 952
    in_spreadsheets: str  # what an export writes
    spellings: str  # what an import understands, as a pattern for folded text
    is_on_shelf: bool

    def __new__(cls, code: str, *facts: Any) -> "Status":
        status = str.__new__(cls, code)
        status._value_ = code
        status.label, status.tone, status.koha_flag = facts[:3]
        status.in_spreadsheets, status.spellings, status.is_on_shelf = facts[3:]
        return status

    AVAILABLE = (
        "available",
        gettext_noop("In the library"),
        "success",
        ("0", "0"),
        "Disponible",
        r"disponible|available",
        True,
    )
    REFERENCE = (
        "reference",
        gettext_noop("For use in the library only"),
        "",
        ("7", "1"),
        "Consulta en sala",
        r"(?:solo )?(?:consulta|(?:consulta )?en sala)|referencia|reference",
        True,
    )
    PROCESSING = (
        "processing",
        gettext_noop("Being processed"),
        "warning",
        ("7", "-1"),
        "En proceso",
        r"en proceso(?: tecnico)?|processing",
        False,
    )
    DAMAGED = (
        "damaged",
        gettext_noop("Damaged"),
        "warning",
        ("4", "1"),
        "Dañado",
        r"danad[oa]|deteriorad[oa]|rot[oa]|mal[oa]|damaged",
        False,
    )
    LOST = (
        "lost",
        gettext_noop("Lost"),
        "error",
        ("1", "1"),
        "Perdido",
        r"perdid[oa]|extraviad[oa]|faltante|robad[oa]|lost|missing",
        False,
    )
    WITHDRAWN = (
        "withdrawn",
        gettext_noop("Withdrawn"),
        "error",
        ("0", "1"),
        "Baja",
        r"(?:(?:dad[oa] )?de )?baja|descartad[oa]|expurgad[oa]|withdrawn",
        False,
    )


STATUSES: dict[str, Status] = {each.value: each for each in Status}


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
