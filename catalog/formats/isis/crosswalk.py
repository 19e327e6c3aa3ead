"""A record of a mapped base, in MARC 21."""

import re
from itertools import groupby
from typing import NamedTuple

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.isis.mapping import ROLES, Pick, TagMapping, Visibility
from catalog.records.crosswalked import Crosswalked
from catalog.records.filing import (
    FiledTitle,
    read_filing_marks,
    skip_article,
    without_leading_signs,
)
from catalog.records.languages import marc_language
from catalog.records.record import Field, Record

UNTITLED = "[Sin título]"
PRIVATE_TAG = "990"
_TERM = re.compile(r"<([^<>]+)>")
_PACKED_DATE = re.compile(r"-?([12][0-9]{3})(?:[01][0-9][0-3][0-9]|-[01][0-9]-[0-3][0-9].*)?")


class Value(NamedTuple):
    tag: str
    parts: list[str]

    def text(self, separator: str = " ") -> str:
        return _unmarked(separator.join(self.parts))


class Crosswalk:
    def __init__(self, mapping: TagMapping) -> None:
        self._mapping = mapping
        self._visibility = Visibility(mapping)
        self._names = {each.tag: each.name for each in mapping.fields}

    def __call__(self, record: Record) -> Crosswalked:
        found = self._values(record)
        marc = MarcBuilder(level="a" if found["source"] else "m")
        languages = [each for value in found["language"] for each in _terms(value.parts)]
        marc.languages(languages)
        title = _add_titles(marc, found, marc_language(languages[0]) if languages else "")
        _add_authors(marc, found)
        self._add_publication(marc, found)
        self._add_content(marc, found)
        call_number = self._preferred(marc, found["call_number"]).parts
        if call_number:
            marc.add("090", "  ", ("a", call_number[0]), ("b", " ".join(call_number[1:])))
        for field in record.fields:
            if private := self._visibility.part(field, shown=False):
                marc.add(PRIVATE_TAG, "  ", ("t", field.tag), ("a", private.value))
        countable = title.nonfiling or title.filed == title.shown
        return Crosswalked(marc.build(), filing_title="" if countable else title.filed)

    def _values(self, record: Record) -> dict[str, list[Value]]:
        by_tag: dict[str, list[Field]] = {}
        for field in record.fields:
            by_tag.setdefault(field.tag, []).append(field)

        def read(pick: Pick) -> list[Value]:
            texts = (field.all(*pick.codes) for field in by_tag.get(pick.tag, ()))
            return [Value(pick.tag, parts) for parts in texts if parts]

        picks = self._mapping.picks
        found = {role: [v for pick in picks(role) for v in read(pick)] for role in ROLES}
        # In a base with levels, the same field names an article's host and a book's series.
        titles = found["title"]
        is_part = bool(titles) and titles[0].tag == picks("title")[0].tag
        if is_part:
            for role in ("title", "series"):
                hosts = [each for each in found[role] if each in found["source"]]
                found[role] = [each for each in found[role] if each not in hosts]
            found["title"] = found["title"] or titles
        else:
            taken = titles[:1] + found["series"]
            found["source"] = [each for each in found["source"] if each not in taken]
        found["series"] = [each for each in found["series"] if each not in found["title"][:1]]
        return found

    def _preferred(self, marc: MarcBuilder, values: list[Value]) -> Value:
        """The first value, for a place that holds one; the others become notes."""
        for other in values[1:]:
            if other.parts != values[0].parts:
                marc.note(other.text(), self._label(other.tag))
        return values[0] if values else Value("", [])

    def _label(self, tag: str) -> str:
        return re.sub(r"\[[^\[\]]*\]?", "", self._names.get(tag, "")).strip()

    def _add_publication(self, marc: MarcBuilder, found: dict[str, list[Value]]) -> None:
        edition = self._preferred(marc, found["edition"]).text()
        marc.add_punctuated("250", "  ", ("", "a", edition), end=".")
        date = self._preferred(marc, found["year"]).text()
        packed = _PACKED_DATE.fullmatch(date)
        places, publishers = ([v.text() for v in found[role]] for role in ("place", "publisher"))
        marc.imprint((places, publishers, packed[1] if packed else date))
        marc.add("300", "  ", ("a", _extent(self._preferred(marc, found["extent"]).parts)))
        for name, numbering in _numbered(found["series"]):
            marc.add_punctuated("490", "0 ", ("", "a", name), (" ;", "v", numbering))
        for name, numbering in _numbered(found["source"]):
            marc.add("773", "0 ", ("t", name), ("g", numbering))
        for value in found["isbn"]:
            marc.isbn(value.text())
        for value in found["issn"]:
            marc.issn(value.text())

    def _add_content(self, marc: MarcBuilder, found: dict[str, list[Value]]) -> None:
        for value in found["note"]:
            marc.note(value.text(". "))
        for tag, values in groupby(found["public"], key=lambda value: value.tag):
            marc.note("; ".join(value.text(", ") for value in values), self._label(tag))
        for value in found["summary"]:
            marc.note(value.text(), tag="520")
        for value in found["subject"]:
            head, *subdivisions = value.parts
            for term in _terms([head]):
                marc.add("650", " 4", ("a", term), *(("x", _unmarked(x)) for x in subdivisions))
        for value in found["url"]:
            address = next((part for part in value.parts if "://" in part), value.parts[0])
            label = " ".join(part for part in value.parts if part != address)
            marc.add("856", "4 ", ("u", address), ("z", label))


def _add_titles(marc: MarcBuilder, found: dict[str, list[Value]], language: str) -> FiledTitle:
    first, *others = found["title"] or [Value("", [UNTITLED])]
    typed, *rest = first.parts
    if typed.startswith("<") or "=" in "".join(_TERM.findall(typed)):
        title = read_filing_marks(typed)
    else:
        title = skip_article(_unmarked(typed), language or "spa")
        if not language and not title.nonfiling and typed.lower().startswith("the "):
            title = skip_article(title.shown, "eng")
    if not title.shown:
        title = skip_article(UNTITLED)
    if title.filed == without_leading_signs(title.shown):
        title = FiledTitle(title.shown, title.shown)  # MARC counts signs only with an article
    subtitles = [*map(_unmarked, rest), *(value.text() for value in found["subtitle"])]
    marc.title(title, " : ".join(subtitles))
    for value in others + found["other_title"]:
        marc.add("246", "3 ", ("a", value.text(" : ")))
    return title


def _add_authors(marc: MarcBuilder, found: dict[str, list[Value]]) -> None:
    people = [name.strip() for value in found["author"] for name in value.text(", ").split(";")]
    names = [("00", "1 " if "," in name else "0 ", name) for name in people if name]
    names += [("10", "2 ", value.text(". ")) for value in found["corporate_author"]]
    for place, (kind, indicators, name) in enumerate(dict.fromkeys(names)):
        marc.add(("7" if place else "1") + kind, indicators, ("a", name))


def _unmarked(text: str) -> str:
    """Without ISIS's angle brackets, which mark index terms and filing forms."""
    return read_filing_marks(text.replace("><", ">; <")).shown if "<" in text else text


def _terms(texts: list[str]) -> list[str]:
    """The terms packed into a field as `<a><b>`, `/a/ /b/` or `a; b`."""
    terms: list[str] = []
    for text in texts:
        is_slashed = text.startswith("/") and text.endswith("/")
        terms += _TERM.findall(text) or text.split("/" if is_slashed else ";")
    return [term.strip() for term in terms if term.strip()]


def _extent(parts: list[str]) -> str:
    if parts and all(part.isdecimal() for part in parts):
        return f"{parts[0]} p." if len(parts) == 1 else f"p. {'-'.join(dict.fromkeys(parts))}"
    return " : ".join(parts)


def _numbered(values: list[Value]) -> list[tuple[str, str]]:
    """Names with their numbering, which follows them in a subfield or in a field of its own."""
    statements: list[list[str]] = []
    for value in values:
        parts = [_unmarked(part) for part in value.parts]
        if statements and len(parts[0]) < 12 and any(map(str.isdecimal, parts[0])):
            statements[-1] += parts
        else:
            statements.append(parts)
    return [(name, ", ".join(numbering)) for name, *numbering in statements]
