"""An AbiesWeb copy. Its barcode is its number, since the accession numbers repeat."""

from collections.abc import Callable, Mapping

from catalog.formats.marc21.copy_layouts import iso_date
from catalog.records.copy import Copy, Status, status_named
from catalog.records.description import joined

KNOWN_STATES = {"": Status.AVAILABLE, "0": Status.AVAILABLE, "1": Status.ON_LOAN}
_NONE = ("", "-1", "0")


def copy_of(said: Mapping[str, str], text_of: Callable[[str, str], str]) -> Copy:
    """`text_of` looks an id up in one of the file's tables."""

    def named(attribute: str, table: str) -> str:
        value = said.get(attribute, "")
        return text_of(table, value) if value.lstrip("-").isdecimal() else value

    barcode, accession = said.get("CodigoEjemplar", ""), said.get("NumRegistro", "")
    item_type = named("IdTipoEjemplar", "TipoEjemplar")
    status = KNOWN_STATES.get(said.get("Estado", ""), Status.PROCESSING)
    if status == Status.AVAILABLE and status_named(item_type) == Status.REFERENCE:
        status = Status.REFERENCE
    amount = said.get("Importe", "")
    notes = [said.get("Observaciones", "")]
    notes += [f"N.º de registro: {accession}"] * bool(barcode and accession not in _NONE)
    return Copy(
        inventory=barcode or ("" if accession in _NONE else accession),
        call_number=joined(" ", *(said.get(f"Signatura{part}", "") for part in "123")),
        volume=said.get("Volumen", ""),
        status=status,
        location=named("Ubicacion", "Ubicacion"),
        item_type=item_type,
        provenance=named("Procedencia", "Procedencia"),
        acquired_on=iso_date(said.get("Fecha", "")[:10]) or said.get("Fecha", ""),
        price=joined(" ", amount, named("Moneda", "Moneda")) if amount.strip("0.,") else "",
        private_note=joined(" ; ", *notes),
    )
