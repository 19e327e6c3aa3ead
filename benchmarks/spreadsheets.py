"""An inventory of 5,000 rows and one of 50,000, imported and then edited through an export."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.sandbox import Sandbox, scratch_folder
from benchmarks.timing import report
from catalog.files.tables.writing import Cell, write_xlsx

_HEADINGS = ["N° de inv.", "Obra", "Autor", "Editorial", "Año", "Código", "Estado", "Prestado a"]
_SYLLABLES = [consonant + vowel for consonant in "bcdlmnprst" for vowel in "aeiou"]


def run() -> None:
    for rows in (5000, 50_000):
        with scratch_folder() as folder:
            _measure(rows, folder)


def _measure(rows: int, folder: Path) -> None:
    sandbox, sheet, export = Sandbox(folder / "home"), folder / "a.xlsx", folder / "b.csv"
    sandbox.fichero("add_organisation", "e0", "Escuela")
    with sheet.open("wb") as file:
        write_xlsx(file, _HEADINGS, _rows(rows), "Inventario")

    def imported(name: str, path: Path, *flags: str) -> None:
        done = sandbox.fichero("import_records", path, "--library=e0", "--json", *flags)
        counts = json.loads(done.output)
        result = f"{done.seconds:.1f} s, peak {done.megabytes:.0f} MB"
        report(name, f"{result}; {counts['created']} new, {counts['updated']} changed")

    imported(f"Spreadsheet of {rows:,} rows: preview", sheet, "--dry-run")
    imported("  import", sheet)
    sandbox.fichero("export_records", "--library=e0", "--to=csv", f"--output={export}")
    export.write_bytes(export.read_bytes().replace(b"Editorial 7,", b"Ediciones Siete,"))
    imported("  its export, with a tenth edited", export)


def _rows(count: int) -> Iterator[list[Cell]]:
    """A section every 200 rows, and a second copy of one book in four."""
    rng = random.Random(1)

    def word() -> str:
        return "".join(rng.choices(_SYLLABLES, k=3))

    book: list[Cell] = []
    for number in range(1, count + 1):
        if number % 200 == 1:
            yield [None, f"ESTANTE {number // 200 + 1}"]
            continue
        if not book or rng.random() > 0.25:
            surname = word().title()
            title, author = f"La {word()} de {word()}", f"{surname}, {word().title()}"
            book = [title, author, f"Editorial {rng.randrange(10)}", rng.randint(1950, 2024)]
            book.append(f"{rng.randint(100, 999)} {surname[:3].upper()}")
        yield [number, *book, rng.choice(["Bueno", "Regular", ""]), "Ana Paz" * (number % 50 == 0)]
