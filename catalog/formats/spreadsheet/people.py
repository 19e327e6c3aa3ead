"""Tells the columns that name an author from those about pupils, borrowers and staff."""

from collections.abc import Sequence

from catalog.files.tables.headings import likely_personal_sign, likely_role_of, role_of
from catalog.formats.spreadsheet.column_values import ColumnValues, is_grade
from catalog.records.text import words

_SURELY = ("identity", "person", "borrower", "loan")
_NAMES = ("surname", "forename", "full_name")


def personal_roles(headings: Sequence[str], columns: Sequence[ColumnValues]) -> dict[int, str]:
    """By place: "person" or "borrower", or the part of an author's name that the column holds."""
    named = [role_of(each) for each in headings]
    signs = ["" if role else _sign(each) for each, role in zip(headings, named, strict=True)]
    roles = {
        at: "borrower" if sign == "borrower" else "person"
        for at, (sign, values) in enumerate(zip(signs, columns, strict=True))
        if sign in _SURELY or values.is_masked or (not named[at] and values.are_contacts)
    }
    # A class or an age is a pupil's if it stands beside one.
    classes = [
        at
        for at, values in enumerate(columns)
        if named[at] in ("grade", "audience")
        or signs[at] == "group"
        or (not named[at] and len(values) and values.share(_is_a_class) > 0.7)
    ]
    telling = [*classes, *(at for at in roles if signs[at] not in ("person", "borrower"))]
    authors = [columns[at] for at, role in enumerate(named) if role == "author"]
    has_surname = "surname" in (*named, *signs)
    for at, (sign, values) in enumerate(zip(signs, columns, strict=True)):
        is_with_class = any(
            values.is_filled_with(columns[other]) for other in telling if other != at
        )
        is_lone_name = sign == "forename" and not has_surname
        if at in roles:
            continue
        if named[at] == "author" and has_surname and _is_forename_of_author(headings[at]):
            roles[at] = "forename"
        elif is_lone_name and "title" not in named and values.names < 0.5:
            continue  # "Nombre" is also a book's
        elif sign in _NAMES:
            is_author = _is_part_of(values, authors) if authors else not is_with_class
            if is_lone_name and "title" not in named:
                is_author = False
            roles[at] = (
                ("author" if sign == "full_name" or is_lone_name else sign)
                if is_author
                else "person"
            )
            if is_lone_name and authors and not is_with_class and _are_single_words(authors[0]):
                roles[at] = "forename"
        elif is_with_class and values.names > 0.5 and _is_beside(at, telling):
            is_unexplained = not (named[at] or likely_role_of(headings[at]))
            # In a list of books, the author may well stand beside the grade.
            if is_unexplained and (not any(headings) or telling != classes or authors):
                roles[at] = "person"
    for at in (*classes, *reversed(classes)):
        beside = (other for other in (at - 1, at + 1) if roles.get(other) in ("person", "borrower"))
        if any(columns[at].is_filled_with(columns[other]) for other in beside):
            roles[at] = "person"
    return roles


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
