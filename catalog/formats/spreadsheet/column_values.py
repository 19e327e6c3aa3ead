"""What the cells of one column look like."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

from catalog.formats.common.personal_names import is_name
from catalog.formats.common.value_kinds import (
    Values,
    is_call_number,
    is_web_address,
    is_wordy,
    is_year,
)
from catalog.formats.spreadsheet.cells import (
    is_ditto,
    is_placeholder,
    isbns_in,
    whole_number,
    yes_or_no,
)
from catalog.formats.spreadsheet.choices import MASK
from catalog.formats.spreadsheet.labels import is_a_shelf
from catalog.formats.spreadsheet.materials import material_named
from catalog.records.copy import status_named
from catalog.records.identifiers import is_valid_isbn
from catalog.records.languages import marc_language
from catalog.records.text import words

_SAMPLE = 300
_ONE_NUMBER = r"(?:[^\W\d_]{1,6}[-./°º ]{0,2})?[0-9][0-9.]{0,14}(?:[-/][0-9]{1,6})*(?: ?[^\W\d_])?"
is_inventory = re.compile(
    rf"(?:del? )?{_ONE_NUMBER}(?:(?: ?[-–,;] ?|\n| al? | y ){_ONE_NUMBER})*"
).fullmatch
is_count = re.compile(
    r"[0-9]{1,3}(?:[.,]00?)?(?: ?(?:ej|ex|u|cop|vol|lib)\w*\.?)?", re.IGNORECASE
).fullmatch
is_grade = re.compile(
    r"(?:1[0-2]|[1-9]) ?(?:\.?[°ºª]|[a-z]{1,2}\.?)?(?: ?(?:[A-F]|grado|año|ano|curso|ESO|EP))?",
    re.IGNORECASE,
).fullmatch
is_date = re.compile(r"\[?[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}\]?(?:[ T].*)?").fullmatch
has_year = re.compile(r"(?<![0-9])(?:1[.,]?[4-9]|2[.,]?0)[-0-9?u]{2}(?![0-9])").search
_CONTACT = re.compile(
    r"[\w.+-]+@[\w-]+\.[\w.]+|\+?\(?[0-9]{2,4}\)?[ -][0-9]{3,5}[ -][0-9]{4}"
    r"|[1-9][0-9]\.[0-9]{3}\.[0-9]{3}|[0-9]{8}-?[A-Z]"
)
_SHELF_CODE = re.compile(r"([^\W\d_]+(?:[ /.-]+[^\W\d_]+)+)[ /.-]+[0-9]{1,6}")
_PUBLISHERS = frozenset(
    words(
        """ed editorial editora ediciones edicions edicoes press books publishing alfaguara planeta
        sudamericana santillana sm anaya kapelusz estrada norma colihue losada emece aguilar espasa
        salvat edebe edelvives bruno everest salamandra paidos eudeba aique atica moderna saraiva
        ftd scipione rocco record penguin scholastic oxford galera barcanova susaeta sigmar"""
    )
)
# The forms by which a column with no known heading gets a role, in the order they are tried.
FORMS: dict[str, Callable[[str], object]] = {
    "url": is_web_address,
    "imprint": re.compile(r"[^:0-9]{2,60} ?: ?[^:]{2,80}, ?\[?c?[12][0-9]{3}\W{0,3}").fullmatch,
    "extent": re.compile(r"[0-9]{1,4} ?(?:p|pp|p[aá]gs?|p[aá]ginas|pages)\b", re.IGNORECASE).match,
    "edition": re.compile(r"[0-9]{1,3}\W{0,2}[aªº]?\W{0,2}ed\w*\.?", re.IGNORECASE).fullmatch,
    "audience": re.compile(
        r".{0,16}[0-9]{1,2} ?(?:años|anos|anys|years).{0,16}", re.IGNORECASE
    ).fullmatch,
    "price": re.compile(r"(?:R?\$|€) ?[0-9.,]+|[0-9.,]+ ?€").fullmatch,
    "location": is_a_shelf,
    "material": material_named,
    "status": lambda cell: 2 < len(cell) < 20 and status_named(cell),
    "copy_detail": is_date,
}
# What most values must be like, for a heading that is not sure to be believed.
_NEEDS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("title", "publisher", "place", "subject"), is_wordy),
    **dict.fromkeys(("author", "contributor"), lambda cell: is_wordy(cell[:10])),
    "year": has_year,
    "isbn": lambda cell: sum(map(str.isdigit, cell)) > 6,
    "quantity": is_count,
    "copy_number": is_count,
    "inventory": is_inventory,
    "last_inventory": lambda cell: is_inventory(cell) and not is_date(cell),
    "material": material_named,
    "language": lambda cell: marc_language(cell.split(",")[0]),
    "extent": lambda cell: cell[0].isdigit(),
    "acquired_on": lambda cell: any(map(str.isdigit, cell)),
    "status": lambda cell: yes_or_no(cell) is not None or status_named(cell),
    "url": is_web_address,
    "branch": is_wordy,
}


class ColumnValues(Values):
    """`cells` has one a row, blank or not. `texts` is a sample of those that say something."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells
        typed = [cell for cell in cells if cell]
        spread = typed[:: len(typed) // _SAMPLE + 1]
        super().__init__([each for each in spread if not (is_placeholder(each) or is_ditto(each))])
        self.fill = len(typed) / len(cells) if cells else 0
        self.is_masked = bool(typed) and typed.count(MASK) * 2 > len(typed)

    def fits(self, role: str) -> bool:
        return not self or role not in _NEEDS or self.share(_NEEDS[role]) >= 0.5

    def is_filled_with(self, other: "ColumnValues") -> bool:
        """Whether the two columns are used in the same rows."""
        pairs = Counter(zip(map(bool, self.cells), map(bool, other.cells), strict=True))
        both = pairs[True, True]
        return both >= 0.8 * max(1, both + pairs[True, False] + pairs[False, True])

    @cached_property
    def names(self) -> float:
        return self.share(
            lambda cell: len(cell) < 200 and is_name(re.split("[;/|]| y | e ", cell)[0].strip())
        )

    @cached_property
    def numbers(self) -> list[int]:
        """In every row that has a plain one."""
        plain = (whole_number(cell) for cell in self.cells if 0 < len(cell) < 16)
        return [int(each) for each in plain if each.isascii() and each.isdecimal()]

    @property
    def are_isbns(self) -> bool:
        return self.share(lambda cell: len(cell) < 80 and is_valid_isbn(isbns_in(cell)[0])) > 0.6

    @property
    def are_contacts(self) -> bool:
        """E-mail addresses, telephones or identity cards."""
        return self.share(_CONTACT.fullmatch) > 0.6 and not self.are_isbns

    @property
    def are_years(self) -> bool:
        return self.share(is_year) > 0.7 and not (len(self) > 4 and self.rises_by_one)

    @property
    def are_call_numbers(self) -> bool:
        return self.share(lambda cell: is_call_number(cell) and " al " not in cell) > 0.6

    @property
    def are_shelf_codes(self) -> bool:
        """As "IF E 12": letters for the shelf, and a number that no other book has."""
        return self.variety > 0.95 and self.share(_SHELF_CODE.fullmatch) > 0.8

    @property
    def are_publishers(self) -> bool:
        return self.share(lambda cell: not _PUBLISHERS.isdisjoint(words(cell[:80]))) >= 0.25

    @property
    def are_counts(self) -> bool:
        """Small, and more often low than high, which a grade, a shelf or a rating is not."""
        if self.share(is_count) < 0.9 or not self.numbers or self.are_serial_numbers:
            return False
        return Counter(self.numbers).most_common(1)[0][0] == 1 or len(self) < 6

    @property
    def are_serial_numbers(self) -> bool:
        is_unique = len(self) > 1 and self.variety > 0.95 and self.share(is_inventory) > 0.9
        return is_unique and (
            len(self) > 5
            or (len(self) > 2 and self.rises_by_one)
            or max(self.numbers, default=999) > 200
        )

    @cached_property
    def rises_by_one(self) -> bool:
        steps = [after - before for before, after in pairwise(self.numbers)]
        return bool(steps) and steps.count(1) >= 0.85 * len(steps)

    @property
    def counts_rows(self) -> bool:
        return self.numbers[:1] == [1] and (len(self.numbers) == 1 or self.rises_by_one)

    def filler(self) -> str:
        """A value that someone dragged down the column: most rows have it, among many others."""
        counts = Counter(filter(None, self.cells))
        if len(counts) < 10:
            return ""
        (value, times), (_, runner_up) = counts.most_common(2)
        return value if times > max(100, counts.total() / 2, 20 * runner_up) else ""
