"""Tells what a table is: books, withdrawals, loans, people or something else."""

from collections.abc import Sequence

from catalog.files.tables.headings import PERSON_ROLES, likely_personal_sign, role_of
from catalog.formats.common.personal_names import has_shape_of_name
from catalog.formats.spreadsheet.columns import Column
from catalog.formats.spreadsheet.labels import named_kind
from catalog.records.problems import gettext_noop
from catalog.records.text import words

TABLE_KINDS = {
    "books": gettext_noop("Books"),
    "withdrawals": gettext_noop("Books that were withdrawn"),
    "loans": gettext_noop("Loans: not stored"),
    "people": gettext_noop("People: not stored"),
    "other": gettext_noop("Something else: left out"),
}
READ_KINDS = ("books", "withdrawals")
PERSONAL_KINDS = ("loans", "people")
_OF_BOOKS = {
    *("author", "surname", "corporate_author", "publisher", "imprint", "year", "isbn", "edition"),
    *("series", "subject", "extent", "call_number", "classification", "shelf_code"),
}
_WORKS = frozenset(words("libro libros livro livros llibre llibres obra obras book books"))
_FURNITURE = frozenset(
    words(
        """silla sillas mesa mesas escritorio armario estanteria estanterias pizarra pizarron
        computadora ordenador notebook impresora proyector televisor ventilador cadeira cadeiras
        computador cadira taula chair chairs desk printer"""
    )
)


def guess_kind(
    names: Sequence[str], columns: Sequence[Column], *, is_only_table: bool
) -> tuple[str, bool]:
    """The kind, and whether it is doubtful. `names` are its captions, then its sheet's name."""
    named = next(filter(None, map(named_kind, names)), "")
    used = [each for each in columns if each.values.fill]
    title = next((each for each in columns if each.role == "title"), None)
    personal = [each for each in used if each.role in PERSON_ROLES]
    if title is None:
        if named == "withdrawals" and any(each.role in ("inventory", "barcode") for each in used):
            return named, False
        has_names = any(
            each.values.names > 0.5 and not role_of(each.typed_heading) for each in used
        )
        if named in PERSONAL_KINDS:
            return named, False
        return ("people" if personal or (has_names and not is_only_table) else "other"), False

    bookish = sum(each.role in _OF_BOOKS for each in used)
    is_of_works = not _WORKS.isdisjoint(words(title.typed_heading))
    is_sure_title = title.is_chosen or is_of_works or role_of(title.typed_heading) == "title"
    usual = [each for each in personal if each.values.fill > 0.8]
    signs = {likely_personal_sign(each.typed_heading) for each in usual}
    if named == "loans" and (personal or not is_only_table):
        return "loans", False
    is_counted = any(each.role in ("quantity", "inventory", "barcode", "location") for each in used)
    if usual:
        if not bookish and ("identity" in signs or named == "people" or not is_sure_title):
            return ("loans" if "loan" in signs else "people"), False
        if "loan" in signs and (bookish < 2 or not is_only_table):
            return "loans", False
        if bookish < 2 and not any(each.role == "quantity" for each in used):
            is_person_first = columns.index(usual[0]) < columns.index(title)
            if is_person_first or not is_counted:
                return ("books" if is_only_table and not is_person_first else "loans"), True
    if not (bookish or title.is_chosen):
        if named == "people" and (not is_sure_title or title.values.names > 0.5):
            return "people", title.values.names < 0.3
        has_classes = any(each.role in ("grade", "audience") for each in used)
        is_like_names = not is_sure_title and title.values.share(has_shape_of_name) > 0.7
        if is_like_names and (
            not is_counted or (has_classes and all(each.role != "quantity" for each in used))
        ):
            return "people", True
        if title.values.share(lambda cell: not _FURNITURE.isdisjoint(words(cell[:40])[:1])) > 0.4:
            return "other", True
    if named == "other":
        return ("books" if is_only_table and is_sure_title else "other"), True
    is_thin = not (bookish or is_sure_title)
    if is_thin and not is_only_table and not any(each.role == "inventory" for each in used):
        return "other", True
    return ("withdrawals" if named == "withdrawals" else "books"), is_thin
