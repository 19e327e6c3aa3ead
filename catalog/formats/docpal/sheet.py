"""A record's values as they should read: codes spelled out, and numbering put together."""

import re

from catalog.formats.definition import Definition
from catalog.formats.docpal.blocks import Block
from catalog.formats.docpal.dates import shown_date
from catalog.records.description import joined
from catalog.records.punctuation import trimmed
from catalog.records.record import Record

_NO_VALUE = frozenset({"IGNO", "NSA", "NO ASIG", "NO ASIG.", "ZZ"})
_TERM_BOUNDARY = re.compile("[<>]")


class Sheet:
    def __init__(self, record: Record, definition: Definition) -> None:
        self.definition = definition
        self._values: dict[str, list[str]] = {}
        for field in record.fields:
            if (text := field.text) and text not in _NO_VALUE:
                self._values.setdefault(field.tag, []).append(text)

    def all(self, tag: str) -> list[str]:
        return self._values.get(tag, [])

    def text(self, tag: str, separator: str = "; ") -> str:
        return separator.join(self.all(tag))

    def items(self, tag: str) -> list[str]:
        """Names and codes never hold a `#`, so one that came in a file still separates them."""
        return [
            item for text in self.all(tag) for each in text.split("#") if (item := each.strip())
        ]

    def terms(self, tag: str) -> list[str]:
        found = (term for text in self.items(tag) for term in _TERM_BOUNDARY.split(text))
        return [term.strip(" ,;") for term in found if term.strip(" ,;.")]

    def label(self, tag: str) -> str:
        return self.definition.fields[tag].label

    def spelled_out(self, tag: str) -> str:
        names = self.definition.codes.get(self.definition.fields[tag].codes, {})
        return "; ".join(names.get(text.upper(), text) for text in self.all(tag))

    def place(self, city_tag: str, country_tag: str) -> str:
        return joined(", ", self.text(city_tag), self.spelled_out(country_tag))

    def title(self, block: Block) -> str:
        return next((trimmed(self.text(tag, ". ")) for tag in block.titles if self.all(tag)), "")

    @property
    def date(self) -> str:
        return shown_date(self.text("033"), self.text("034"), self.text("035"))

    @property
    def conference_date(self) -> str:
        return shown_date(self.text("044"), self.text("045"), self.text("046"))

    @property
    def edition(self) -> str:
        number = self.text("023")
        return f"{number.lstrip('0')}a ed." if number.isdigit() and number.strip("0") else number

    @property
    def extent(self) -> str:
        pages = self.text("024").rstrip(".")
        return f"{pages} p." if pages[-1:].isdigit() else self.text("024")

    @property
    def volumes(self) -> str:
        count = self.text("056")
        return f"{count} v." if count.isdigit() else count

    @property
    def pages(self) -> str:
        pages = self.text("012")
        return f"p. {pages}" if pages[:1].isdigit() else pages

    @property
    def numbering(self) -> str:
        return joined(", ", self._numbered("031", "vol."), self._numbered("032", "no."))

    def _numbered(self, tag: str, usual_caption: str) -> str:
        """Caption, number and subdivision are repeats of the field: VOL, 5, C is `VOL. 5/C`."""
        parts = self.items(tag)
        if not parts or parts[0][0].isdigit() or re.fullmatch("[IVXL]+", "".join(parts)):
            parts = [usual_caption, *parts] if parts else [""]
        caption = parts[0] + "." if parts[0].lower() in ("vol", "v", "t", "n", "no") else parts[0]
        return joined(" ", caption, "/".join(parts[1:]))
