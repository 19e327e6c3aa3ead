"""Tells the columns that name an author from those about pupils, borrowers and staff."""

from collections.abc import Sequence

from catalog.files.tables.headings import (
    PERSON_ROLES,
    likely_personal_sign,
    likely_role_of,
    role_of,
)
from catalog.formats.spreadsheet.column_values import ColumnValues, is_grade
from catalog.records.text import words

_SURELY = ("identity", "person", "borrower", "loan")
_OF_BOOKS = {"author", "publisher", "isbn", "quantity", "call_number", "classification"}
_NAMES = ("surname", "forename", "full_name")


def personal_roles(headings: Sequence[str], columns: Sequence[ColumnValues]) -> dict[int, str]:
    """By place: "person" or "borrower", or the part of an author's name that the column holds."""
    table = _Table(headings, columns)
    roles = {at: role for at in range(len(columns)) if (role := table.role_at(at))}
    # A class or an age is a pupil's if it stands beside one.
    for at in (*table.classes, *reversed(table.classes)):
        for other in (at - 1, at + 1):
            is_pupil = table.named[at] != "audience" or (
                other in roles and table.signs[other] in _NAMES
            )
            if (
                roles.get(other) in PERSON_ROLES
                and is_pupil
                and columns[at].is_filled_with(columns[other])
            ):
                roles[at] = "person"
    return roles


class _Table:
    def __init__(self, headings: Sequence[str], columns: Sequence[ColumnValues]) -> None:
        self.headings, self.columns = headings, columns
        self.named = named = [role_of(each) for each in headings]
        self.signs = signs = [
            "" if role else _sign(each) for each, role in zip(headings, named, strict=True)
        ]
        self.personal = [
            at
            for at, values in enumerate(columns)
            if signs[at] in _SURELY or values.is_masked or (not named[at] and values.are_contacts)
        ]
        self.classes = [
            at
            for at, values in enumerate(columns)
            if named[at] in ("grade", "audience")
            or signs[at] == "group"
            or (not named[at] and values.share(_is_a_class) > 0.7)
        ]
        # What is said of a person, as opposed to another person's name.
        self.details = [
            *self.classes,
            *(at for at in self.personal if signs[at] not in ("person", "borrower")),
        ]
        self.authors = [columns[at] for at, role in enumerate(named) if role == "author"]
        self.has_surname = "surname" in (*named, *signs)

    def role_at(self, at: int) -> str:
        heading, sign = self.headings[at], self.signs[at]
        if at in self.personal:
            return "borrower" if sign == "borrower" else "person"
        if self.named[at] == "author" and self.has_surname and _is_forename_of_author(heading):
            return "forename"
        if sign == "forename" and not self.has_surname:
            return self._role_of_a_lone_name(at)
        if sign in _NAMES:
            return (
                ("author" if sign == "full_name" else sign)
                if self._names_the_author(at)
                else "person"
            )
        if self.named[at] or not _is_beside(at, self.details) or self.columns[at].names <= 0.5:
            return ""
        # In a list of books, the author may well stand beside the grade.
        is_suspect = not any(self.headings) or self.details != self.classes or self.authors
        return (
            "person" if is_suspect and self._has_details(at) and not likely_role_of(heading) else ""
        )

    def _role_of_a_lone_name(self, at: int) -> str:
        """A column "Nombre" may hold a book's name, an author's or a pupil's."""
        if "title" not in self.named:
            lists_books = not _OF_BOOKS.isdisjoint(self.named) and not self._has_details(at)
            return "" if lists_books or self.columns[at].names < 0.5 else "person"
        if self.authors and not self._has_details(at) and _are_single_words(self.authors[0]):
            return "forename"
        return "author" if self._names_the_author(at) else "person"

    def _names_the_author(self, at: int) -> bool:
        return (
            _is_part_of(self.columns[at], self.authors)
            if self.authors
            else not self._has_details(at)
        )

    def _has_details(self, at: int) -> bool:
        return any(
            self.columns[at].is_filled_with(self.columns[each])
            for each in self.details
            if each != at
        )


def _sign(heading: str) -> str:
    """None for "Libro del alumno" or "Título del préstamo", whose first words say more."""
    sign = likely_personal_sign(heading)
    is_of_a_book = likely_role_of(heading) in ("author", "audience") and sign in ("", "person")
    return "" if is_of_a_book else sign


def _is_a_class(cell: str) -> bool:
    """As "4° B"."""
    return bool(is_grade(cell)) and cell[-1].isupper()


def _is_beside(at: int, others: list[int]) -> bool:
    return at - 1 in others or at + 1 in others


def _is_forename_of_author(heading: str) -> bool:
    return words(heading)[0] in ("nombre", "nombres", "nome", "nom") and len(words(heading)) < 4


def _are_single_words(values: ColumnValues) -> bool:
    return values.share(lambda cell: " " not in cell) > 0.7


def _is_part_of(names: ColumnValues, authors: Sequence[ColumnValues]) -> bool:
    """Whether it only repeats the authors, as a program's export does."""
    pairs = [pair for pair in zip(names.cells[:300], authors[0].cells, strict=False) if pair[0]]
    return 2 * sum(set(words(part)) <= set(words(whole)) for part, whole in pairs) > len(pairs)
