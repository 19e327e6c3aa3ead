"""A record as rows of an inventory, one a copy, under headings that the reader knows."""

from collections.abc import Callable, Sequence

from catalog.files.tables.headings import role_of
from catalog.records.copy import Copy, Status
from catalog.records.description import Description, joined

_MATERIALS = {
    "book": "Libro",
    "serial": "Revista",
    "article": "Artículo",
    "thesis": "Tesis",
    "map": "Mapa",
    "video": "Video",
    "audio": "Audio",
    "score": "Partitura",
    "image": "Imagen",
    "software": "Software",
    "object": "Objeto",
}
_STATUSES = {each.value: each.in_spreadsheets for each in Status}


def _people(description: Description, *, main: bool) -> str:
    split = int(description.has_main_author)
    names = description.authors[:split] if main else description.authors[split:]
    return "; ".join(joined(", ", each.name, each.dates) for each in names if each.kind == "person")


def _notes(description: Description) -> str:
    contents = " -- ".join(description.contents)
    notes = [note.text for note in description.notes]
    notes += [f"Contiene: {contents}"] if contents else []
    return " | ".join(notes + [f"Existencia: {each}" for each in description.holdings])


_BOOK_COLUMNS: dict[str, Callable[[Description], str]] = {
    "Título": lambda d: joined(". ", d.title_proper, d.part) or "[Sin título]",
    "Subtítulo": lambda d: d.bare_subtitle,
    "Autor": lambda d: _people(d, main=True),
    "Otros autores": lambda d: _people(d, main=False),
    "Autor institucional": lambda d: "; ".join(n.name for n in d.authors if n.kind != "person"),
    "Mención de responsabilidad": lambda d: d.responsibility,
    "Edición": lambda d: d.edition,
    "Lugar de publicación": lambda d: "; ".join(d.places),
    "Editorial": lambda d: "; ".join(d.publishers),
    "Año": lambda d: str(d.year or ""),
    "Descripción física": lambda d: d.physical,
    "Serie": lambda d: " | ".join(each.statement for each in d.series),
    "Publicado en": lambda d: d.source,
    "ISBN": lambda d: "; ".join(each.replace(" ; ", ", ") for each in d.isbns or d.cancelled_isbns),
    "ISSN": lambda d: "; ".join(d.issns),
    "Idioma": lambda d: "; ".join(d.languages),
    "Tipo de material": lambda d: _MATERIALS.get(d.material, d.material),
    "Materias": lambda d: "; ".join(d.subjects),
    "Resumen": lambda d: " | ".join(d.summaries),
    "Notas generales": _notes,
    "Enlace": lambda d: " | ".join(each.address for each in d.resources),
    "Clasificación": lambda d: " ".join(d.call_number),
}
_COPY_COLUMNS: dict[str, Callable[[Copy], str]] = {
    "Inventario": lambda c: c.inventory,
    "Código de barras": lambda c: c.barcode,
    "Signatura": lambda c: c.call_number,
    "Volumen": lambda c: c.volume,
    "Ejemplar": lambda c: c.copy_number,
    "Estado": lambda c: _STATUSES.get(c.status, c.status),
    "Sede": lambda c: c.branch,
    "Ubicación": lambda c: c.location,
    "Fondo": lambda c: c.collection,
    "Tipo de ejemplar": lambda c: c.item_type,
    "Nota pública": lambda c: c.public_note,
    "Procedencia": lambda c: c.provenance,
    "Fecha de ingreso": lambda c: c.acquired_on,
    "Precio": lambda c: c.price,
    "Nota interna": lambda c: c.private_note,
    "Fecha de baja": lambda c: c.withdrawn_on,
    "Motivo de baja": lambda c: c.withdrawal_reason,
}
# The quantity tells a record without copies from a blank copy, and `120-125` from a range.
HEADINGS = ["Número de control", *_BOOK_COLUMNS, "Cantidad", *_COPY_COLUMNS]
# By this column, an import knows which record and copy a row is, and how they were.
ID_HEADING = "Identificador de Fichero"


def inventory_rows(
    description: Description, copies: Sequence[Copy], control_number: str
) -> list[list[str]]:
    """The rows include the copies' private values."""
    book = [control_number, *(cell(description) for cell in _BOOK_COLUMNS.values())]
    rows = [[*book, "1", *(cell(copy) for cell in _COPY_COLUMNS.values())] for copy in copies]
    return rows or [[*book, "0", *[""] * len(_COPY_COLUMNS)]]


def export_id(record_id: int, version: int, place: int) -> str:
    return f"F{record_id}-{version}-{place}"


def book_cells(description: Description) -> dict[str, str]:
    """By role."""
    return {role_of(heading): cell(description) for heading, cell in _BOOK_COLUMNS.items()}


def copy_cells(copy: Copy) -> dict[str, str]:
    """By role, which is also the name of the copy's attribute."""
    return {role_of(heading): cell(copy) for heading, cell in _COPY_COLUMNS.items()}
