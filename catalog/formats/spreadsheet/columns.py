"""Gives each column of a table a role, from its values first and its heading second."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from catalog.files.tables.headings import (
    COPY_ROLES,
    likely_role_of,
    role_of,
    vague_role_of,
)
from catalog.formats.common.personal_names import has_shape_of_name, is_inverted_name
from catalog.formats.common.value_kinds import is_wordy
from catalog.formats.spreadsheet.choices import column_key
from catalog.formats.spreadsheet.column_values import (
    FORMS,
    ColumnValues,
    has_year,
    is_grade,
    is_inventory,
)
from catalog.formats.spreadsheet.labels import is_a_shelf
from catalog.formats.spreadsheet.people import personal_roles
from catalog.records.text import folded_phrase

_SAMPLES = 5
_LEAST_EVIDENCE = 3  # values, to overrule a heading or to do without one
_REPEATABLE = {
    *("author", "contributor", "subject", "note", "summary", "isbn", "audience", "url"),
    *("status", "location", "private_note", "copy_detail", "person", "borrower"),
}
_UNCHECKED = ("location", "branch", "collection", "series", "summary", "audience", "grade")
_FORMER = re.compile(r"\b(?:viej[oa]|anterior|antig\w+|vell|old|former|original|previous)\b")


@dataclass(slots=True)
class Column:
    heading: str  # unique in its table; the column's letter where it has none
    role: str  # a key of COLUMN_ROLES, or blank for a column kept in private
    samples: list[str]
    is_doubtful: bool = False
    is_chosen: bool = False
    typed_heading: str = ""
    values: ColumnValues = field(
        default_factory=lambda: ColumnValues(()), compare=False, repr=False
    )


def guess_columns(
    names: Sequence[str],
    headings: Sequence[str],
    cells: Sequence[Sequence[str]],
    chosen: Mapping[str, str],
) -> list[Column]:
    """Each argument has an entry a column, except `chosen`, which has roles by `column_key`."""
    columns = []
    for name, heading, own in zip(names, headings, cells, strict=True):
        samples = list(islice(dict.fromkeys(filter(None, own[:1000])), _SAMPLES))
        columns.append(Column(name, "", samples, typed_heading=heading, values=ColumnValues(own)))
    if any(role_of(each) == "export_id" for each in headings):
        # Fichero wrote these headings, whatever the values look like.
        chosen = {column_key(each): role_of(each) for each in headings if role_of(each)} | dict(
            chosen
        )
    guess = _Guess(columns)
    personal = personal_roles(headings, [each.values for each in columns])
    for at, column in enumerate(columns):
        role = chosen.get(column_key(column.heading))
        # Leaving a column for staff is not saying that it is about no one.
        if role or (role is not None and personal.get(at) not in ("person", "borrower")):
            column.is_chosen = True
            guess.give(column, role)
        elif at in personal:
            guess.give(column, personal[at])
    guess.run()
    return columns


class _Guess:
    def __init__(self, columns: list[Column]) -> None:
        self.columns, self.open = columns, list(columns)
        self.has_headings = any(each.typed_heading for each in columns)

    def give(self, column: Column, role: str, *, is_doubtful: bool = False) -> None:
        column.role, column.is_doubtful = role, is_doubtful and bool(column.values)
        self.open = [each for each in self.open if each is not column]

    def having(self, *roles: str) -> list[Column]:
        return [each for each in self.columns if each.role in roles]

    def is_free(self, role: str) -> bool:
        return not any(each.values for each in self.having(role))

    def run(self) -> None:
        for column in self.open:
            if role := self._unmistakable(column):
                self.give(column, role)
        # Of two columns for one thing, the one in use and the newer one come first.
        for column in sorted(self.open, key=lambda c: (not c.values, _is_former(c))):
            self._by_sure_heading(column)
        self._swap_title_and_author()
        self._find_title()
        for column in sorted(self.open, key=lambda c: (_is_former(c), len(c.typed_heading) < 4)):
            self._by_unsure_heading(column)
        self._find_title_by_values()
        for column in self.open:
            if column.values and (role := self._by_values(column)):
                self.give(column, role, is_doubtful=role not in (*FORMS, "person"))
        self._tell_counts_from_copy_numbers()

    def _unmistakable(self, column: Column) -> str:
        named, values = role_of(column.typed_heading), column.values
        if values.are_isbns and (named != "barcode" or values.variety < 1 or len(values) > 2):
            return "isbn"
        is_shelf = named in ("inventory", "location") and len(values) >= _LEAST_EVIDENCE
        has_call_numbers = any(
            role_of(each.typed_heading) == "call_number" for each in self.columns
        )
        if (
            is_shelf
            and values.are_call_numbers
            and not (values.share(is_inventory) or has_call_numbers)
        ):
            return "call_number"
        return "imprint" if named == "publisher" and values.share(FORMS["imprint"]) > 0.6 else ""

    def _by_sure_heading(self, column: Column) -> None:
        role, values = role_of(column.typed_heading), column.values
        if role == "year" and values and values.share(has_year) < 0.2 and len(values.texts[0]) < 12:
            if values.share(is_grade) > 0.5:
                self.give(column, "grade")  # the school year that the book is for
                return
            role = (
                ""
                if values.share(str.isdecimal) > 0.5
                and not values.share(lambda c: c == "0" or len(c) == 5)
                else role
            )
        is_checked = role in ("quantity", "author", "material", "branch", "copy_number")
        if not role or (is_checked and len(values) >= _LEAST_EVIDENCE and not values.fits(role)):
            return
        if role == "material" and values.likeness_to_titles() and not values.fits(role):
            return
        if role == "imprint" and values.are_years:
            role = "year"
        if role == "edition" and values.are_years and self._lacks("year"):
            role = "year"
        if role == "quantity" and values.numbers.count(0) > 0.8 * len(values.cells) > 10:
            role = "copy_detail"  # a program's column that nobody filled in
        if role not in _REPEATABLE and not self.is_free(role):
            is_subtitle = role == "title" and not _is_former(column) and self._lacks("subtitle")
            role = "subtitle" if is_subtitle else "copy_detail" if role in COPY_ROLES else ""
        self.give(column, role)

    def _lacks(self, role: str) -> bool:
        return all(role_of(each.typed_heading) != role for each in self.columns)

    def _swap_title_and_author(self) -> None:
        for title in self.having("title")[:1]:
            for author in self.having("author")[:1]:
                is_evident = len(title.values) >= _LEAST_EVIDENCE and author.values.names < 0.15
                is_chosen = title.is_chosen or author.is_chosen
                if is_evident and title.values.share(is_inverted_name) > 0.7 and not is_chosen:
                    self.give(title, "author", is_doubtful=True)
                    self.give(author, "title", is_doubtful=True)

    def _find_title(self) -> None:
        def is_named(column: Column) -> bool:
            heading = column.typed_heading
            is_vague = vague_role_of(heading) == "title"
            return is_vague or (not role_of(heading) and likely_role_of(heading) == "title")

        named = [each for each in self.open if is_named(each) and each.values.fits("title")]
        if named and not self.having("title"):
            self.give(max(named, key=lambda each: _merit_as_title(each.values)), "title")

    def _by_unsure_heading(self, column: Column) -> None:
        heading, values = column.typed_heading, column.values
        vague = vague_role_of(heading)
        role = vague or likely_role_of(heading)
        if role in _UNCHECKED and not vague and role != likely_role_of(heading.split()[0]):
            return  # nothing in the values can confirm a word that comes late in a heading
        if role in ("inventory", "call_number", "quantity", "copy_number"):
            role = self._kind_of_code(column, role)
        elif (
            role == "place" and values.share(lambda cell: is_a_shelf(cell) or "iblio" in cell) > 0.5
        ):
            role = "location"
        elif role == "acquired_on" and values.are_years and vague:
            role = "year"
        elif role == "title" and vague and values.share(_is_a_sentence) > 0.6:
            role = "summary"
        if (
            not role
            or not values.fits(role)
            or (role == "last_inventory" and self.is_free("inventory"))
        ):
            return
        is_addition = role in (
            "copy_detail",
            "private_note",
            "subject",
            "contributor",
            "provenance",
        )
        if self.is_free(role) or is_addition or (role == "author" and values.names > 0.5):
            is_sure = vague or role in ("private_note", "copy_detail") or values.names > 0.5
            self.give(column, role, is_doubtful=not is_sure)
        elif role in COPY_ROLES:
            self.give(column, "copy_detail")

    def _kind_of_code(self, column: Column, role: str) -> str:
        values = column.values
        is_bare = len(column_key(column.typed_heading)) < 4
        if role != "inventory":
            return (
                "inventory"
                if len(values) > 5 and values.are_serial_numbers and role != "call_number"
                else role
            )
        if values.counts_rows and (is_bare or self._has_several_a_row()):
            return "copy_detail"
        if values.are_shelf_codes and not self.having("call_number", "inventory"):
            return "shelf_code"
        is_class = values.share(lambda cell: re.fullmatch("[0-9]{3}", cell)) > 0.8
        if values.are_call_numbers and values.share(is_inventory) < 0.9:
            return "call_number"
        if is_class and values.variety < 0.7:
            return "call_number"
        return role if values.fits(role) or values.share(is_wordy) > 0.5 else "call_number"

    def _has_several_a_row(self) -> bool:
        return any(max(each.values.numbers, default=0) > 1 for each in self.having("quantity"))

    def _find_title_by_values(self) -> None:
        """In a table with few rows, only beside what is surely an author or an ISBN."""
        is_bookish = not self.has_headings and any(
            each.role == "isbn" or each.values.names > 0.5 for each in self.columns
        )
        candidates = [
            each
            for each in self.open
            if (is_bookish or len(each.values) >= _LEAST_EVIDENCE)
            and each.values.names < 0.4
            and each.values.likeness_to_titles()
        ]
        if candidates and not self.having("title"):
            best = max(_merit_as_title(each.values) for each in candidates)
            first = next(each for each in candidates if _merit_as_title(each.values) >= 0.8 * best)
            self.give(first, "title", is_doubtful=True)

    def _by_values(self, column: Column) -> str:
        values = column.values
        if self.has_headings and len(values) < _LEAST_EVIDENCE and values.names < 1:
            return ""
        is_common = values.fill > 0.5
        form = next((role for role, test in FORMS.items() if values.share(test) > 0.7), "")
        role = form or values.evident_role(is_common=is_common) or self._by_likeness(column)
        if role == "year" and not values.are_years:
            role = self._by_likeness(column)
        return role if role in _REPEATABLE or self.is_free(role) else ""

    def _by_likeness(self, column: Column) -> str:
        values, is_unnamed = column.values, not column.typed_heading
        if values.are_years:
            return "year"
        if values.are_publishers and values.names < 0.3:
            return "publisher"
        is_beside_title = any(
            abs(self.columns.index(column) - self.columns.index(each)) == 1
            for each in self.having("title")
        )
        is_like_names = values.names > 0.3 or (
            is_beside_title and is_unnamed and values.share(has_shape_of_name) > 0.7
        )
        if (
            is_like_names
            and values.fill > 0.5
            and not self.having("author", "surname")
            and (is_beside_title or is_unnamed)
        ):
            return "author"
        if values.names > 0.6:
            return "person" if self.having("title") else ""
        if values.are_call_numbers and values.share(is_inventory) < 0.9:
            return "call_number"
        if values.fill < 0.8:
            return ""
        if values.are_serial_numbers or (is_unnamed and len(values) == 1 and values.counts_rows):
            is_first = not self.having("inventory", "shelf_code", "barcode")
            return "copy_detail" if values.counts_rows or not is_first else "inventory"
        if values.are_shelf_codes and not self.having("call_number", "inventory"):
            return "shelf_code"
        return (
            "quantity" if values.are_counts and not self.having("inventory", "copy_number") else ""
        )

    def _tell_counts_from_copy_numbers(self) -> None:
        """A second copy comes with a first. A count of two has one row."""
        titles = next((each.values.cells for each in self.having("title")), None)
        if titles is None or not self.is_free("quantity"):
            return
        for column in self.having("copy_number"):
            by_title = defaultdict(list)
            for title, cell in zip(titles, column.values.cells, strict=True):
                if title and cell.isdecimal() and len(cell) < 5:
                    by_title[folded_phrase(title)].append(int(cell))
            several = [numbers for numbers in by_title.values() if max(numbers) > 1]
            alone = sum(len(numbers) == 1 for numbers in several)
            is_numbered = any(
                role_of(each.typed_heading)
                for each in self.having("inventory", "barcode")
                if each.values.share(str.isdecimal) > 0.9
            )
            if not column.is_chosen and 2 * alone > len(several):
                is_high = any(max(numbers) > 9 for numbers in several)
                role = "copy_number" if is_numbered and not is_high else "quantity"
                self.give(column, role, is_doubtful=True)


def _merit_as_title(values: ColumnValues) -> float:
    return (
        (values.likeness_to_titles() + 0.1)
        * values.fill
        * (1 - values.names)
        * (1 - 0.5 * values.are_publishers)
    )


def _is_former(column: Column) -> bool:
    return bool(_FORMER.search(column_key(column.typed_heading)))


def _is_a_sentence(cell: str) -> bool:
    return len(cell) > 80 or (cell.endswith(".") and cell.count(" ") > 2)
