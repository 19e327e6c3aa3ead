"""Reads values as they are typed in CEPAL and in its descendant, BIBES."""

import re
from collections.abc import Sequence
from datetime import date

from catalog.records.filing import FiledTitle, read_filing_marks, skip_article
from catalog.records.record import Field, Record

_BRACKETED = re.compile(r"<([^<>]*)>")


class Occurrences:
    """A record's fields by tag, without the blank ones, for a crosswalk's many look-ups."""

    def __init__(self, record: Record) -> None:
        self._by_tag: dict[str, list[tuple[Field, str]]] = {}
        for field in record.fields:
            if text := " ".join(field.text.split()):
                self._by_tag.setdefault(field.tag, []).append((field, text))

    def __contains__(self, tag: str) -> bool:
        return tag in self._by_tag

    def fields(self, *tags: str) -> list[Field]:
        return [field for tag in tags for field, _ in self._by_tag.get(tag, ())]

    def texts(self, *tags: str) -> list[str]:
        return [text for tag in tags for _, text in self._by_tag.get(tag, ())]

    def text(self, *tags: str) -> str:
        """Every occurrence of the first of these tags that is there, as one text."""
        return next((" ; ".join(self.texts(tag)) for tag in tags if tag in self._by_tag), "")


def lead(field: Field) -> str:
    """The first subfield, which has no code, though some cataloguers give it `^a`."""
    return field.first("", "a")


def filed_title(typed: str, language: str) -> FiledTitle:
    """By the cataloguer's marks; where they were forgotten, by the language's articles."""
    typed = " ".join(typed.split())
    marked = read_filing_marks(typed)
    return marked if marked.shown != typed else skip_article(typed, language)


def bracketed_terms(text: str) -> list[str]:
    return [term for each in _BRACKETED.findall(text) if (term := each.strip())]


def without_brackets(text: str) -> str:
    return _BRACKETED.sub(r"\1", text)


def supplied(text: str) -> str:
    """`<1993>` is how CEPAL types what a card shows as `[1993]`."""
    return _BRACKETED.sub(r"[\1]", text)


def iso_date(typed: str) -> str:
    """`19960909` as `1996-09-09`; whatever is not such a date stays as typed."""
    try:
        return date.fromisoformat(typed).isoformat() if typed.isdigit() else typed
    except ValueError:
        return typed


def compact_date(text: str) -> str:
    return text.replace("-", "") if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text


def imprint_text(places: Sequence[str], publishers: Sequence[str], when: str) -> str:
    names = " : ".join(filter(None, (" ; ".join(places), *publishers)))
    return ", ".join(filter(None, (names, when)))
