"""BIBUN to MARC 21: the title, authors and physical description of a book."""

import re

from catalog.formats.bibun.copies import volume_of
from catalog.formats.bibun.reading import parent_number, title_proper
from catalog.formats.bibun.typography import filed, with_brackets
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.record import Field, Record

_RESPONSIBILITY = re.compile(r" /|(?<=\))/|/ ")
_NEXT_STATEMENT = re.compile(r"\.?--[/ ]*")
_ROLE = re.compile(r", ?((?:ed|comp|coord|dir|colab|tr|trad|il)s?\.)$", re.IGNORECASE)
_SERIES = re.compile(r"\(([^()]{4,})\)[. ]*$")
_SIZE = re.compile(r"(?<![0-9])[0-9]{1,3}(?:[,.][0-9])?(?: ?x ?[0-9]{1,3})? ?cm\b\.?")


def add_description(marc: MarcBuilder, record: Record, language: str) -> None:
    entry = record.text("009").upper()
    title, authors = record.first("024"), record.all("028")
    if title is None and entry == "TI" and authors:
        # The heading of a book entered under title is its title.
        title = Field("024", authors.pop(0).text)
    _add_title(marc, title, parent_number(record), language)
    for place, field in enumerate(authors):
        _add_author(marc, field, is_main=place == 0 and entry != "TI", is_body=entry == "IN")
    marc.add_punctuated("250", "  ", ("", "a", with_brackets(record.text("044"))), end=".")
    for field in record.all("052"):
        _add_physical(marc, field)
    for field in record.all("036"):
        marc.add("490", "0 ", ("a", ". ".join(field.all("t", "", "d", "u"))))
    marc.note(volume_of(record), "Volumen")


def _add_title(marc: MarcBuilder, field: Field | None, parent: str, language: str) -> None:
    if field is None or not title_proper(field):
        supplied = f"[Ejemplar del registro {parent}]" if parent else "[Sin título]"
        marc.title(filed(supplied, language))
        return
    parts, statements = [], []
    for text in field.all("t", "", "s"):
        part, *rest = _RESPONSIBILITY.split(with_brackets(text), maxsplit=1)
        parts.append(part.strip() or text)
        statements += [each for tail in rest for each in _NEXT_STATEMENT.split(tail)]
    statements = [clean for each in statements + field.all("r") if (clean := each.strip(" /"))]
    marc.title(filed(parts[0], language), " : ".join(parts[1:]), " ; ".join(statements))


def _add_author(marc: MarcBuilder, field: Field, is_main: bool, is_body: bool) -> None:
    name = ", ".join(field.all("", "a", "b"))
    role = field.first("f")
    if typed_role := _ROLE.search(name):
        name, role = name[: typed_role.start()], role or typed_role[1]
    hundreds = "1" if is_main else "7"
    if is_body and not field.first("b"):
        marc.add_punctuated(f"{hundreds}10", "2 ", ("", "a", name), (",", "e", role))
    else:
        parts = (("", "a", name), (",", "d", field.first("d")), (",", "e", role))
        marc.add_punctuated(f"{hundreds}00", "1 ", *parts)


def _add_physical(marc: MarcBuilder, field: Field) -> None:
    """^i runs illustrations, size and series together."""
    details, size = " ".join(field.all("i")), ""
    if found := _SIZE.search(details):
        after = details[found.end() :]
        if series := _SERIES.search(after):
            marc.add("490", "0 ", ("a", series[1]))
            after = after[: series.start()]
        details, size = details[: found.start()], (found[0] + after).strip(" ;")
    marc.add_punctuated(
        "300",
        "  ",
        ("", "a", " ".join(field.all("", "e"))),
        (" :", "b", details.strip(" ;,")),
        (" ;", "c", size),
    )
