"""Joins the rows of one book, wherever they are in the workbook."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog.files.tables.sheets import MAX_ROWS
from catalog.formats.spreadsheet.copies import copy_fields
from catalog.formats.spreadsheet.lines import Line
from catalog.records.identifiers import isbn_key
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field
from catalog.records.text import words_keeping_enye

MAX_COPIES = 2 * MAX_ROWS
_NAMING = ("title", "subtitle", "author", "forename", "corporate_author", "control_number")
_EDITION = ("publisher", "year", "edition", "issn", "language", "material", "series", "source")
# Past this many editions of one title, a row with gaps cannot be assigned with any confidence.
_MOST_EDITIONS_COMPARED = 20

Key = tuple[str, ...]


@dataclass(slots=True)
class Book:
    """A book with its rows and copies, or one rejected row."""

    lines: list[Line]
    copies: list[Field] = field(default_factory=list)
    edition: Key = ()

    def all(self, role: str) -> list[str]:
        return list(dict.fromkeys(v for line in self.lines for v in line.values.get(role, ())))

    def text(self, role: str) -> str:
        return next((line.text(role) for line in self.lines if role in line.values), "")


def join_rows(lines: Iterable[Line]) -> list[Book]:
    """Rows with one title and author are one book unless an edition's details differ.

    A row that leaves details blank joins a book only if no other book would fit it too.
    """
    books: list[Book] = []
    by_name: dict[Key, list[Book]] = {}
    by_edition: dict[tuple[Key, Key], Book] = {}
    copies = 0
    for line in lines:
        if line.is_rejected:
            books.append(Book([line]))
            continue
        name = tuple(_key(line.text(role)) for role in _NAMING)
        isbn = line.text("isbn")
        edition = (*(_key(line.text(role)) for role in _EDITION), isbn_key(isbn) or isbn)
        editions = by_name.setdefault(name, [])
        book = by_edition.get((name, edition)) or _only_fit(editions, edition)
        if book is None:
            book = Book([], edition=edition)
            books.append(book)
            editions.append(book)
        by_edition[name, edition] = book
        book.edition = tuple(old or new for old, new in zip(book.edition, edition, strict=True))
        book.lines.append(line)
        fields = copy_fields(line)
        book.copies += fields
        copies += len(fields)
        if copies > MAX_COPIES:
            message = gettext_noop("The spreadsheet lists more than %(limit)s copies. Split it.")
            raise ProblemError.of("table-too-large", message, limit=MAX_COPIES)
    return books


def _key(text: str) -> str:
    return text and (" ".join(words_keeping_enye(text)) or text)


def _only_fit(editions: list[Book], edition: Key) -> Book | None:
    if len(editions) > _MOST_EDITIONS_COMPARED:
        return None
    fitting = [
        book
        for book in editions
        if all(a == b or not a or not b for a, b in zip(book.edition, edition, strict=True))
    ]
    return fitting[0] if len(fitting) == 1 else None
