"""Finds plain text and replaces it, within subfields and never across their marks."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from catalog.formats.base import Format
from catalog.formats.definition import Text
from catalog.records.record import Field, Record
from catalog.revising.editable_fields import (
    Place,
    is_changeable,
    rebuilt,
    require_plain,
    with_outcomes,
)


@dataclass(frozen=True, kw_only=True)
class Replacement:
    find: str
    text: str = ""
    match_case: bool = False
    whole_words: bool = False

    def apply(self, format_: Format, record: Record, place: Place | None) -> Record:
        """No `place` means every field of free text: not codes, numbers or what fills itself."""
        require_plain(format_, self.text)
        return with_outcomes(record, (self._in_field(format_, f, place) for f in record.fields))

    def in_text(self, text: str) -> str:
        # Some files keep an accent as a character of its own.
        composed = unicodedata.normalize("NFC", text)
        replaced = self._pattern.sub(lambda _: self.text, composed)
        return text if replaced == composed else replaced

    def _in_field(self, format_: Format, field: Field, place: Place | None) -> Field | None:
        if place and field.tag != place.tag:
            return field
        if self.in_text(field.value) == field.value and not self.whole_words:
            return field
        defined = format_.definition.fields.get(field.tag)
        if not place and not (is_changeable(format_, field.tag) and _is_free_text(defined)):
            return field

        def is_meant(code: str) -> bool:
            if place:
                return place.code in (None, code)
            is_control = field.is_marc_data and code.isdigit()
            return not is_control and _is_free_text(defined.subfield(code) if defined else None)

        texts = [(c, self.in_text(text) if is_meant(c) else text) for c, text in field.subfields]
        return rebuilt(field, texts)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        find = unicodedata.normalize("NFC", self.find)
        pattern = re.escape(find)
        if self.whole_words:
            pattern = r"(?<!\w)" * find[0].isalnum() + pattern + r"(?!\w)" * find[-1].isalnum()
        return re.compile(pattern, 0 if self.match_case else re.IGNORECASE)


def _is_free_text(defined: Text | None) -> bool:
    if defined is None:
        return True
    is_coded = bool(defined.codes) and not defined.open_codes
    return not (is_coded or defined.automatic or defined.identifier or defined.pattern)
