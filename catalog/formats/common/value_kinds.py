"""What values show of themselves, whether they are a spreadsheet's column or an ISIS field."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from catalog.formats.common.personal_names import is_inverted_name
from catalog.records.identifiers import is_valid_isbn, is_valid_issn
from catalog.records.languages import marc_language

is_year = re.compile(r"(?:[^\W\d_]{1,10}\.? )?\W?c?(1[89][0-9]{2}|20[0-9]{2})\W?").fullmatch
is_web_address = re.compile(r"https?://").match
# A class number and something after it, or a class number with decimals.
is_call_number = re.compile(
    r"(?:[A-Z]{1,3}[-/ .]?)?[0-9]{2,3}(?:\.[0-9]+)*(?:[.,(/][-0-9.,()/:=]*)?"
    r"[ /-]+\(?[^\W\d_].{0,20}"
    r"|[A-Z]{0,3} ?[0-9]{3}(?:\.(?![0-9]{3}$)[0-9]+)+"
    r"|[A-Z]{1,3}[ /-][A-ZÑ]{3}(?:[ /-][a-zñA-ZÑ]{3})?"
    r"|\S{1,20}[ -][A-ZÑ]{3}[ -][a-zñ]{1,3}"  # Spain's schools: class, author and title
).fullmatch
_LINKING_WORD = re.compile(r"(?i)\b(?:el|la|los|las|de|del|y|en|the|of|and|in|da|do|e|le|et|des)\b")
_NOT_A_TITLE = re.compile(r"://|^/|\\|@|\$|> ?<|^\w+/[\w.+-]+(?:;|$)|(?i:^don(?:ad|aci|at))")


class Values:
    """A sample of one column or field, without its blanks."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts

    def __len__(self) -> int:
        return len(self.texts)

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in self.texts) / len(self) if self else 0

    @cached_property
    def variety(self) -> float:
        """1 when no value repeats; near 0 for a code or an operator's name."""
        return len(set(self.texts)) / len(self) if self else 0

    def likeness_to_titles(self) -> float:
        fits, prose = self.share(is_title), 1 + self.share(_LINKING_WORD.search) / 2
        return fits * self.variety * prose if fits > 0.6 and self.variety > 0.5 else 0

    def evident_role(self, *, is_common: bool) -> str:
        """Where their form leaves no doubt. `is_common` says that most records have a value."""
        if self.share(lambda text: len(text) < 40 and is_valid_isbn(text)) > 0.6:
            return "isbn"
        if self.share(lambda text: "-" in text and len(text) < 16 and is_valid_issn(text)) > 0.6:
            return "issn"
        if self.share(lambda text: text.count("<") > 1 and text.endswith(">")) > 0.5:
            return "subject"
        if self.share(lambda text: len(text) > 300) > 0.7 and self.variety > 0.9:
            return "summary"
        if not is_common:
            return ""
        if self.share(lambda text: is_call_number(text) and not is_wordy(text[:8])) > 0.7:
            return "call_number"
        # Initials can be the codes of rare languages, and a round price can be a year.
        if (
            self.share(lambda text: marc_language(text) in ("spa", "por", "eng", "fre", "cat"))
            > 0.8
        ):
            return "language"
        round_share = self.share(lambda text: text.endswith("0"))
        return "year" if self.share(is_year) > 0.7 and round_share < 0.5 else ""


def is_wordy(text: str) -> bool:
    return sum(map(str.isalpha, text)) > len(text) / 2


def is_title(text: str) -> bool:
    return (
        3 < len(text) < 300
        and is_wordy(text)
        and not (_NOT_A_TITLE.search(text) or is_inverted_name(text))
    )
