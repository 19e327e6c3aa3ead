"""Builds the MARC 21 side of a crosswalk: leader, 008, and fields with ISBD punctuation."""

import re
from collections.abc import Iterable, Sequence

from catalog.formats.common.countries import marc_country
from catalog.records.filing import FiledTitle
from catalog.records.identifiers import find_isbn, find_issn, is_valid_isbn, is_valid_issn
from catalog.records.languages import marc_language
from catalog.records.record import Field, Record, Subfield

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f]+")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_MAIN_ENTRIES = ("100", "110", "111", "130")


class MarcBuilder:
    """Collects fields in any order and leaves out whatever is blank."""

    def __init__(self, record_type: str = "a", level: str = "m") -> None:
        self.record_type = record_type  # leader/06
        self.level = level  # leader/07
        self.fields: list[Field] = []
        self._fixed = list("000000nuuuuuuuuxx " + "|" * 17 + "und d")

    def control(self, tag: str, value: str) -> None:
        if value.strip():
            self.fields.append(Field(tag, value))

    def add(self, tag: str, indicators: str, *subfields: Subfield) -> None:
        kept = [(code, clean) for code, text in subfields if (clean := _clean(text))]
        if kept and (field := Field.marc(tag, indicators, kept)) not in self.fields:
            self.fields.append(field)

    def add_punctuated(
        self, tag: str, indicators: str, *parts: tuple[str, str, str], end: str = ""
    ) -> None:
        """Each part is (the mark that precedes it, its code, its text), as ISBD lists them."""
        subfields: list[Subfield] = []
        for mark, code, text in parts:
            if clean := _clean(text):
                if subfields:
                    subfields[-1] = (subfields[-1][0], _ending_in(subfields[-1][1], mark))
                subfields.append((code, clean))
        if subfields:
            subfields[-1] = (subfields[-1][0], _ending_in(subfields[-1][1], end))
        self.add(tag, indicators, *subfields)

    def note(self, text: str, label: str = "", tag: str = "500", indicators: str = "  ") -> None:
        if text.strip():
            self.add(tag, indicators, ("a", f"{label}: {text.strip()}" if label else text))

    def title(
        self, title: FiledTitle, subtitle: str = "", responsibility: str = "", medium: str = ""
    ) -> None:
        """Add 245; `build` sets its first indicator."""
        self.add_punctuated(
            "245",
            f"0{title.nonfiling}",
            ("", "a", title.shown),
            ("", "h", f"[{medium}]" if medium else ""),
            (" :", "b", subtitle),
            (" /", "c", responsibility),
            end=".",
        )

    def imprint(self, *statements: tuple[Sequence[str], Sequence[str], str]) -> None:
        """Add 260 from (places, publishers, date) statements, and the first date to 008."""
        parts: list[tuple[str, str, str]] = []
        for places, publishers, date in statements:
            parts += [(" ;", "a", place) for place in places]
            parts += [(" :", "b", publisher) for publisher in publishers]
            parts.append((",", "c", date))
        self.add_punctuated("260", "  ", *parts)
        self.dates(next((date for _, _, date in statements if date), ""))

    def isbn(self, typed: str) -> None:
        """A wrong ISBN goes to $z; what follows the number becomes its qualifier."""
        if not (number := find_isbn(typed)):
            self.add("020", "  ", ("z", typed))
            return
        qualifier = re.sub(r"^\W*(?:ISBN\W*)?[0-9][-‐‑–. 0-9]{8,}[Xx]?", "", typed.strip())
        code = "a" if is_valid_isbn(number) else "z"
        self.add("020", "  ", (code, number), ("q", qualifier.strip(" ()")))

    def issn(self, typed: str) -> None:
        self.add("022", "  ", ("a", find_issn(typed)) if is_valid_issn(typed) else ("y", typed))

    def languages(self, typed: Iterable[str]) -> None:
        """Set 008 and 041; a language that has no code is kept in a note."""
        codes: list[str] = []
        for each in typed:
            if code := marc_language(each):
                codes.append(code)
            else:
                self.note(each, "Idioma", tag="546")
        if codes:
            self.fixed(35, codes[0])
        if len(set(codes)) > 1:
            self.add("041", "  ", *(("a", code) for code in dict.fromkeys(codes)))

    def country(self, iso_code: str) -> None:
        if code := marc_country(iso_code):
            self.fixed(15, code.ljust(3))
            self.add("044", "  ", ("c", iso_code.strip().lower()))

    def dates(self, typed: str) -> None:
        """Set 008/06-14 from a date of publication such as `c1970`, `1990-` or `1984-1987`."""
        years = _YEAR.findall(typed)
        if not years:
            return
        is_serial = self.level == "s"
        if len(years) > 1 and "-" in typed:
            self.fixed(6, f"{'d' if is_serial else 'm'}{years[0]}{years[-1]}")
        elif typed.rstrip().endswith("-"):
            self.fixed(6, f"{'c' if is_serial else 'm'}{years[0]}9999")
        else:
            self.fixed(6, f"u{years[0]}uuuu" if is_serial else f"s{years[0]}    ")

    def entered_on(self, yyyymmdd: str) -> None:
        if re.fullmatch(r"[0-9]{8}", yyyymmdd):
            self.fixed(0, yyyymmdd[2:])

    def fixed(self, start: int, text: str) -> None:
        """Overwrite characters of 008."""
        self._fixed[start : start + len(text)] = text

    def build(self) -> Record:
        has_main_entry = any(field.tag in _MAIN_ENTRIES for field in self.fields)
        fields = [
            Field("245", "1" + field.value[1:]) if field.tag == "245" and has_main_entry else field
            for field in self.fields
        ]
        fields.append(Field("008", "".join(self._fixed)))
        fields.sort(key=lambda field: field.tag)
        return Record(fields, f"00000n{self.record_type}{self.level} a2200000 i 4500")


def _clean(text: str) -> str:
    return _CONTROL_CHARACTERS.sub(" ", text).strip()


def _ending_in(text: str, mark: str) -> str:
    if mark == ".":
        text = text.rstrip(" ,;:") or text  # a mark typed for a part that never came
    return text if text.endswith(mark) else text + mark
