"""The files that each school would bring to the network."""

from collections.abc import Callable, Iterable
from functools import partial
from io import BytesIO

from catalog.files.tables.writing import write_xlsx
from catalog.files.writers import make_writer
from catalog.records.copy import Copy, Status
from catalog.records.languages import two_letter_language
from catalog.records.record import Record
from fichero.demo.books import Book
from fichero.demo.network import DATA, School, read_network
from fichero.demo.records import book_record, serial_record
from fichero.demo.stock import stock_of

_STATUS_WORDS = {each.value: each.in_spreadsheets for each in Status if each != Status.AVAILABLE}


def files_of(school: School) -> dict[str, Callable[[], bytes]]:
    """Each file's name, in the order of import, and a function that makes its content."""
    books = _spreadsheet if school.writer == "xlsx" else _books
    files: dict[str, Callable[[], bytes]] = {school.file: partial(books, school)}
    if any(school.code in serial.holdings for serial in read_network().serials):
        files["revistas.iso"] = partial(_serials, school)
    return files | {name: (DATA / name).read_bytes for name in school.typed_files}


def _books(school: School) -> bytes:
    records = (book_record(each, number, school) for number, each in enumerate(stock_of(school), 1))
    return _written(records, school.writer, school.encoding)


def _serials(school: School) -> bytes:
    held = (each for each in read_network().serials if school.code in each.holdings)
    return _written((serial_record(each, school) for each in held), "isis-iso", "utf-8")


def _written(records: Iterable[Record], writer_name: str, encoding: str | None) -> bytes:
    writer = make_writer(writer_name, encoding)
    return writer.start() + b"".join(writer.write(each).data for each in records) + writer.finish()


def _spreadsheet(school: School) -> bytes:
    """An inventory book: one row a copy, in the order of their numbers."""
    rows = [_row(each.book, copy) for each in stock_of(school) for copy in each.copies]
    rows.sort(key=lambda row: row["Inventario"])
    file = BytesIO()
    write_xlsx(file, list(rows[0]), (list(row.values()) for row in rows), "Inventario")
    return file.getvalue()


def _row(book: Book, copy: Copy) -> dict[str, str]:
    main = book.main_author
    people = [each for each in book.authors if not each.is_body]
    return {
        "Inventario": copy.inventory,
        "Fecha de ingreso": copy.acquired_on,
        "Autor": main.name if main and not main.is_body else "",
        "Otros autores": "; ".join(each.name for each in people if each != main),
        "Autor institucional": "; ".join(each.name for each in book.authors if each.is_body),
        "Título": book.title.shown,
        "Subtítulo": book.subtitle,
        "Lugar": book.place,
        "Editorial": book.publisher,
        "Año": str(book.year),
        "Páginas": book.pages,
        "Colección": book.series,
        "Idioma": two_letter_language(book.language),
        "Tema": "; ".join(book.subjects),
        "Resumen": book.summary,
        "Signatura": copy.call_number,
        "Procedencia": copy.provenance,
        "Estado": _STATUS_WORDS.get(copy.status, ""),
        "Fecha de baja": copy.withdrawn_on,
        "Motivo de baja": copy.withdrawal_reason,
    }
