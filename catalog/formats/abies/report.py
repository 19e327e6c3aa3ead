"""Abies 2's delimited report with all its columns: no headings, and a row a copy."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from catalog.files.source import Entry
from catalog.files.tables.sheets import Row
from catalog.files.tables.system_exports import ABIES_COLUMNS, is_abies_row
from catalog.formats.abies.documents import Document, to_marc
from catalog.formats.abies.items import copy_of
from catalog.formats.spreadsheet.fixed_columns import FixedColumnsSource, rejected
from catalog.records.copy import GONE, Copy, status_named
from catalog.records.problems import Problem, gettext_noop

_RECORD_ID, _MATERIAL, _CALL_NUMBER = 10, 46, 43
# The place of each value, under the name that AbiesWeb gives it. The rest are ids and dates.
_OF_THE_BOOK = {
    "FechaPublicacion": (0, 14),
    "Autor": (1,),
    "CaracteristicasFisicas": (2,),
    "DepositoLegal": (6,),
    "Dimensiones": (7,),
    "Edicion": (8,),
    "Editorial": (9,),
    "Extension": (13,),
    "ISBN": (18,),
    "Notas": (19,),
    "Lengua": (23,),
    "LugarPublicacion": (32,),
    "NumeroSerie": (34,),
    "Coleccion": (39,),
    "Titulo": (47,),
}
_OF_THE_COPY = {
    "CodigoEjemplar": 3,
    "Observaciones": 12,
    "Fecha": 16,
    "NumRegistro": 35,
    "Signatura1": 40,
    "Signatura2": 41,
    "Signatura3": 42,
    "IdTipoEjemplar": 45,
    "Ubicacion": 49,
}
# Columns whose meaning is not known. What a library has in them is kept, in private.
_UNKNOWN = (11, 15, 24, 26, 30, 33, 37, 38, 44)
_REPEATED = gettext_noop("Rows that repeat an earlier row were set aside: %(count)s.")
_SEEMS_GONE = gettext_noop(
    "The copy %(number)s is listed as in the library, but its note suggests that it is gone."
)


class AbiesReportSource(FixedColumnsSource):
    format_code = "abies"

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__(path, encoding)
        # The report's own four lines have one cell each.
        rows = [each for each in self.table_rows if sum(map(bool, each.cells)) > 1]
        distinct = {tuple(each.cells): each for each in reversed(rows)}
        self.left_out = len(rows) - len(distinct)
        if self.left_out:
            self.problems.append(Problem("repeated-rows", _REPEATED, {"count": self.left_out}))
        self._books: dict[object, list[Row]] = {}
        for row in sorted(distinct.values()):
            key = row.cells[_RECORD_ID] if is_abies_row(row.cells) else row.number
            self._books.setdefault(key, []).append(row)

    def entries(self) -> Iterator[Entry]:
        for position, rows in enumerate(self._books.values(), 1):
            progress = position / len(self._books)
            if not is_abies_row(rows[0].cells):
                yield rejected(position, rows[0], "Abies", progress)
                continue
            cells = [row.cells + [""] * (ABIES_COLUMNS - len(row.cells)) for row in rows]
            copies = sorted(map(_copy, cells), key=lambda each: each.inventory)
            problems = [
                Problem("seems-gone", _SEEMS_GONE, {"number": each.inventory})
                for each in copies
                if status_named(each.private_note) in GONE
            ]
            yield Entry(
                position, 0, to_marc(_document(cells[0]), copies), problems, progress=progress
            )


def _document(cells: list[str]) -> Document:
    values = {
        name: [text for at in places if (text := cells[at].rstrip(" :;,"))][:1]
        for name, places in _OF_THE_BOOK.items()
    }
    values |= {f"Columna {at + 1}": [cells[at]] for at in _UNKNOWN if cells[at]}
    return Document(cells[_RECORD_ID], cells[_MATERIAL], values, [])


def _copy(cells: list[str]) -> Copy:
    said = {name: cells[at].strip(" -") for name, at in _OF_THE_COPY.items()}
    copy = copy_of(said, lambda table, number: number)
    return replace(copy, call_number=copy.call_number or cells[_CALL_NUMBER])
