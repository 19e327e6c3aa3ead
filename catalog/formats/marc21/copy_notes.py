"""Values for which an item field has no subfield travel, labelled, in its private note."""

from collections.abc import Mapping
from dataclasses import replace

from catalog.records.copy import Copy, Status

SEPARATOR = " | "
# These are written into exported records, so they do not follow the interface language.
_LABELS = {
    "barcode": "Código de barras",
    "call_number": "Signatura",
    "status": "Estado del ejemplar",
    "branch": "Sede",
    "location": "Ubicación",
    "collection": "Colección",
    "item_type": "Tipo de ítem",
    "public_note": "Nota pública",
    "acquired_on": "Fecha de adquisición",
    "price": "Precio de compra",
    "withdrawn_on": "Fecha de baja",
    "withdrawal_reason": "Motivo de baja",
}
_COLUMNS = {label: column for column, label in _LABELS.items()}


def packed(note: str, values: Mapping[str, str]) -> str:
    labelled = [f"{_LABELS[column]}: {text}" for column, text in values.items() if text]
    return SEPARATOR.join(filter(None, [note, *labelled]))


def notable_values(copy: Copy) -> dict[str, str]:
    values = {column: getattr(copy, column) for column in _LABELS}
    return values | {"status": "" if copy.status == Status.AVAILABLE else copy.status}


def unpacked(copy: Copy, columns: frozenset[str] = frozenset(_LABELS)) -> Copy:
    """The copy with these columns, where they are unset, taken back out of its note."""
    if ": " not in copy.private_note:
        return copy
    current = notable_values(copy)
    kept, found = [], {}
    for part in copy.private_note.split(SEPARATOR):
        label, _, text = part.partition(": ")
        column = _COLUMNS.get(label, "")
        is_valid = text in list(Status) if column == "status" else bool(text)
        if column in columns and is_valid and not current[column] and column not in found:
            found[column] = text
        else:
            kept.append(part)
    return replace(copy, **found, private_note=SEPARATOR.join(kept), extra=copy.extra)
