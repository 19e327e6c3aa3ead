"""Joins the rows of one book, wherever they are in the workbook."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from catalog.files.source import Exported
from catalog.files.tables.headings import BOOK_ROLES
from catalog.files.tables.sheets import MAX_ROWS
from catalog.formats.spreadsheet.copies import copy_fields, inventory_numbers
from catalog.formats.spreadsheet.lines import Line
from catalog.records.copy import inventory_key
from catalog.records.identifiers import isbn_key
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field
from catalog.records.text import words_keeping_enye

MAX_COPIES = 2 * MAX_ROWS
_NAMING = (
    "title",
    "subtitle",
    "author",
    "surname",
    "forename",
    "corporate_author",
    "control_number",
)
_COMPARED = BOOK_ROLES.keys() - {*_NAMING, "isbn"}
_CLASS_NUMBER = re.compile(r"[0-9]{3}")
_EXPORT_ID = re.compile(r"F([0-9]{1,18})-([0-9]{1,9})-([0-9]{1,9})")
# Past this many editions of one title, a row with gaps cannot be assigned with any confidence.
_MOST_EDITIONS_COMPARED = 20

Key = tuple[str, ...]
Facts = dict[str, str]


@dataclass(slots=True)
class Book:
    """A book with its rows and copies, or one rejected row."""

    lines: list[Line]
    copies: list[Field] = field(default_factory=list)
    edition: dict[str, str] = field(default_factory=dict)  # what its rows say, to compare others
    part: str = ""  # its grade, where only that tells it from another book
    exported: Exported | None = None

    def all(self, role: str) -> list[str]:
        return list(dict.fromkeys(v for line in self.lines for v in line.values.get(role, ())))

    def text(self, role: str) -> str:
        return next((line.text(role) for line in self.lines if role in line.values), "")


def join_rows(lines: Iterable[Line]) -> list[Book]:
    """Rows with one title and author are one book unless anything else in them disagrees.

    A row that leaves details blank joins a book only if no other book would fit it too.
    """
    books: list[Book] = []
    by_name: dict[Key, list[Book]] = {}
    by_facts: dict[object, Book] = {}
    kept, withdrawals = _apart_from_withdrawals(list(lines))
    for line in kept:
        exported = _EXPORT_ID.fullmatch(line.text("export_id"))
        if line.is_rejected:
            books.append(Book([line]))
            continue
        name, facts = tuple(_key(line.text(role)) for role in _NAMING), _facts(line)
        editions = by_name.setdefault(name, [])
        key = exported[1] if exported else (name, frozenset(facts.items()))
        book = by_facts.get(key) or (None if exported else _only_fit(editions, facts))
        if book is None:
            book = Book(
                [], exported=Exported(int(exported[1]), int(exported[2]), []) if exported else None
            )
            books.append(book)
            editions.append(book)
        by_facts[key] = book
        book.edition = facts | book.edition
        book.lines.append(line)
        if book.exported:
            book.exported.rows.append((int(exported[3]) if exported else -1, line.cells))
    for editions in by_name.values():
        if len({each.edition.get("grade") for each in editions}) > 1:
            for book in editions:
                book.part = book.text("grade")
    _add_copies(books, withdrawals)
    return books


def _add_copies(books: list[Book], withdrawals: Mapping[str, Line]) -> None:
    copies = 0
    for book in books:
        _count_quantities_once(book.lines)
        tables: dict[str, str] = {}
        for line in (each for each in book.lines if not each.is_rejected):
            for copy in copy_fields(line, withdrawals):
                # A list of the whole library may repeat the list of each shelf.
                number = copy.first("i")
                if not number or tables.setdefault(number, line.table) == line.table:
                    book.copies.append(copy)
                    copies += 1
            if copies > MAX_COPIES:
                message = gettext_noop(
                    "The spreadsheet lists more than %(limit)s copies. Split it."
                )
                raise ProblemError.of("table-too-large", message, limit=MAX_COPIES)


def _count_quantities_once(lines: list[Line]) -> None:
    """A quantity that is merged over several rows, or repeated beside each number, is their sum."""
    stated = {line.text("quantity") for line in lines}
    is_repeated = stated == {str(len(lines))} and all(
        each.text("inventory").isdecimal() for each in lines
    )
    first = lines[0]
    for line in lines[1:]:
        if not (line.shares_quantity or is_repeated):
            first = line
        elif (total := first.text("quantity")).isdecimal() and len(total) < 7:
            is_a_copy = int(total) > 1 or "inventory" in line.values
            line.values["quantity"] = ["1" if is_a_copy else "0"]
            first.values["quantity"] = [str(max(1, int(total) - 1))]


def _apart_from_withdrawals(lines: list[Line]) -> tuple[list[Line], dict[str, Line]]:
    """A row in a list of withdrawals may be about a copy that the inventory still lists."""
    if not any(line.label.status for line in lines):
        return lines, {}
    titles = {
        number: _key(line.text("title"))
        for line in lines
        if not (line.label.status or line.is_rejected)
        for number in _number_keys(line)
    }
    kept, withdrawals = list[Line](), dict[str, Line]()
    for line in lines:
        numbers = _number_keys(line) if line.label.status else []
        title = _key(line.text("title"))
        if numbers and all(each in titles and titles[each].startswith(title) for each in numbers):
            withdrawals |= dict.fromkeys(numbers, line)
            line.problems.clear()
        else:
            kept.append(line)
    return kept, withdrawals


def _number_keys(line: Line) -> list[str]:
    return [inventory_key(each) for each in inventory_numbers(replace(line, problems=[]))]


def _facts(line: Line) -> Facts:
    facts = {role: _key(line.text(role)) for role in _COMPARED & line.values.keys()}
    facts |= {f" {_key(heading)}": _key(text) for heading, text in line.unmapped}
    if isbns := line.values.get("isbn"):
        facts["isbn"] = isbn_key(isbns[0]) or isbns[0]
    if found := _CLASS_NUMBER.match(line.text("call_number")):
        facts["class"] = found[0]
    return facts


def _key(text: str) -> str:
    return text and (" ".join(words_keeping_enye(text)) or text)


def _only_fit(editions: list[Book], facts: Facts) -> Book | None:
    if len(editions) > _MOST_EDITIONS_COMPARED:
        return None
    fitting = [
        book
        for book in editions
        if all(book.edition.get(name, value) == value for name, value in facts.items())
    ]
    return fitting[0] if len(fitting) == 1 else None
