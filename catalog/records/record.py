"""A record as it arrived: an ordered list of tagged fields."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Literal, NamedTuple

Syntax = Literal["isis", "marc"]
Subfield = tuple[str, str]

DELIMITER = "\x1f"
_ISIS_SUBFIELD = re.compile(r"\^([0-9A-Za-z])")


def tag_of(number: int | str) -> str:
    """The stored form of a tag: ISIS field 18 is "018", and 3005 stays "3005"."""
    return str(number).zfill(3)


class Field(NamedTuple):
    """One occurrence of a field, kept whole so that an export gives back what came in.

    An ISIS value keeps its marks (`Soldi, Raúl^fil`). A MARC data field is its two indicators
    followed by subfields that each start with DELIMITER; a MARC control field is plain text.
    """

    tag: str
    value: str

    @classmethod
    def marc(cls, tag: str, indicators: str, subfields: Iterable[Subfield]) -> Field:
        body = "".join(f"{DELIMITER}{code}{text}" for code, text in subfields)
        return cls(tag, indicators.ljust(2) + body)

    @classmethod
    def isis(cls, tag: int | str, subfields: Iterable[Subfield]) -> Field:
        parts = (f"^{code}{text}" if code else text for code, text in subfields)
        return cls(tag_of(tag), "".join(parts))

    @property
    def is_marc_data(self) -> bool:
        return DELIMITER in self.value

    @property
    def indicators(self) -> str:
        """Always two characters; blanks where the field has none."""
        head, delimiter, _ = self.value.partition(DELIMITER)
        return head[:2].ljust(2) if delimiter else "  "

    @property
    def subfields(self) -> list[Subfield]:
        """Codes and untrimmed texts. ISIS codes are lower-cased; uncoded text has the code ""."""
        value = self.value
        if DELIMITER in value:
            return [(part[0], part[1:]) for part in value.split(DELIMITER)[1:] if part]
        if "^" not in value:
            return [("", value)] if value else []
        head, *rest = _ISIS_SUBFIELD.split(value)
        coded = [(code.lower(), text) for code, text in zip(rest[::2], rest[1::2], strict=True)]
        return [("", head), *coded] if head else coded

    def with_subfields(self, subfields: Iterable[Subfield]) -> Field:
        if self.is_marc_data:
            return Field.marc(self.tag, self.indicators, subfields)
        return Field.isis(self.tag, subfields)

    def all(self, *codes: str) -> list[str]:
        """Trimmed, non-empty texts of these subfields (of all, if none is named), in order."""
        return [
            trimmed
            for code, text in self.subfields
            if (not codes or code in codes) and (trimmed := text.strip())
        ]

    def first(self, *codes: str) -> str:
        value = self.value
        # The usual question, answered without cutting up the whole field.
        if len(codes) == 1 and len(codes[0]) == 1 and DELIMITER in value:
            after = value.partition(DELIMITER + codes[0])[2]
            if (trimmed := after.partition(DELIMITER)[0].strip()) or not after:
                return trimmed
        for code, text in self.subfields:
            if (not codes or code in codes) and (trimmed := text.strip()):
                return trimmed
        return ""

    @property
    def text(self) -> str:
        """The field's words without indicators or subfield marks."""
        return " ".join(self.all())


def fields_from(pairs: Iterable[Sequence[str]]) -> list[Field]:
    """From tags and values. Field(tag, value) would run Python code for each, in twice the time."""
    return list(map(tuple.__new__, repeat(Field), pairs))


@dataclass(slots=True)
class Record:
    """`leader` is empty for ISIS records; `mfn` is set only where the file records one."""

    fields: list[Field] = field(default_factory=list)
    leader: str = ""
    mfn: int | None = None

    def all(self, *tags: str) -> list[Field]:
        return [each for each in self.fields if each.tag in tags]

    def first(self, *tags: str) -> Field | None:
        for each in self.fields:
            if each.tag in tags:
                return each
        return None

    def value(self, tag: str) -> str:
        """The first occurrence exactly as stored, which fixed-length fields need."""
        found = self.first(tag)
        return found.value if found else ""

    def texts(self, tag: str, *codes: str) -> list[str]:
        return [text for each in self.fields if each.tag == tag for text in each.all(*codes)]

    def text(self, tag: str, *codes: str) -> str:
        for each in self.fields:
            if each.tag == tag and (text := each.first(*codes)):
                return text
        return ""

    def with_fields(self, fields: Iterable[Field]) -> Record:
        return Record(list(fields), self.leader, self.mfn)
