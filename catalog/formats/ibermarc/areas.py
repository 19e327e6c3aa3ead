"""The IBERMARC fields that cross to MARC 21 without regard to the rest of the record."""

import re
from collections.abc import Callable

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.ibermarc.headings import (
    Part,
    bare,
    bare_collation,
    one,
    parenthesised,
    parts_of,
)
from catalog.formats.ibermarc.labelled_notes import add_general_note
from catalog.records.description import joined
from catalog.records.identifiers import find_isbn, is_valid_isbn
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Subfield

_PUBLISHER_CODE = re.compile(r"([0-9]{4}) +(?=[^\W\d])")
_CONTENTS_SEPARATOR = re.compile(r"(?<=\.) ?- ")
_CLOSING_MARKS = (".", "?", "!", "-", ")", "]")


def add_closed(marc: MarcBuilder, tag: str, indicators: str, *parts: Part) -> None:
    """End in a full stop, unless it would pass for an abbreviation's, as in `Rayos X`."""
    last = next((text for _, _, text in reversed(parts) if text), "")
    is_closed = last.endswith(_CLOSING_MARKS) or trimmed(f"{last}.").endswith(".")
    marc.add_punctuated(tag, indicators, *parts, end="" if is_closed else ".")


def add_numbers(marc: MarcBuilder, field: Field) -> None:
    for _, number in parts_of(field, "a"):
        if field.tag == "021":
            marc.add("017", "  ", ("a", number), ("b", "Depósito Legal"))
        else:
            marc.add(field.tag, "04" if field.tag == "082" else "  ", ("a", number))


def add_isbns(marc: MarcBuilder, field: Field) -> None:
    groups: list[list[Subfield]] = [[]]
    for code, text in parts_of(field, "abc"):
        if code == "a" and groups[-1]:
            groups.append([])
        groups[-1].append((code, text))
    for group in groups:
        typed = one(group, "a")
        is_valid = is_valid_isbn(typed)
        qualifiers = re.findall(r"\(([^()]+)\)", typed) if is_valid else []
        marc.add_punctuated(
            "020",
            "  ",
            ("", "a", find_isbn(typed)) if is_valid else ("", "z", typed.replace("-", "")),
            *(("", "q", each.strip("()")) for each in (*qualifiers, one(group, "b"))),
            (" :", "c", _price(one(group, "c"))),
        )


def add_price(marc: MarcBuilder, field: Field) -> None:
    for text in field.all():
        marc.add("020", "  ", ("c", _price(text)))


def add_edition(marc: MarcBuilder, field: Field) -> None:
    parts = parts_of(field, "ab")
    add_closed(marc, "250", "  ", ("", "a", one(parts, "a")), (" /", "b", one(parts, "b")))


def add_imprint(marc: MarcBuilder, field: Field) -> None:
    typed = parts_of(field, "abcef")
    marks = {"a": " ;", "b": " :", "c": ",", "e": " ;", "f": " :"}
    parts: list[Part] = []
    for code, text in typed:
        if code == "b" and (coded := _PUBLISHER_CODE.match(text)):
            marc.note(coded[1], "Código del editor")
            text = text[coded.end() :]
        if code in "abc":
            parts.append((marks[code], code, bare(text)))
    printing = [(marks[code], code, bare(text)) for code, text in typed if code in "ef"]
    add_closed(marc, "260", "  ", *parts, *parenthesised(printing))


def add_collation(marc: MarcBuilder, field: Field) -> None:
    """An extent that follows the size starts the accompanying material."""
    parts = [(code, bare_collation(text)) for code, text in parts_of(field, "abc")]
    extents = [place for place, (code, _) in enumerate(parts) if code == "a"]
    end = extents[1] if len(extents) > 1 else len(parts)
    accompanying = ""
    for code, text in parts[end:]:
        mark = {"a": " + ", "b": " : ", "c": " ; "}[code]
        accompanying = joined(mark, accompanying, text)
    marc.add_punctuated(
        "300",
        "  ",
        ("", "a", one(parts[:end], "a")),
        (" :", "b", one(parts[:end], "b", separator=", ")),
        (" ;", "c", one(parts[:end], "c", separator=", ")),
        (" +", "e", accompanying),
    )


def add_contents(marc: MarcBuilder, field: Field) -> None:
    indicator = "1" if field.indicators[0] == "1" else "0"
    marc.add("505", indicator, ("a", _CONTENTS_SEPARATOR.sub(" -- ", field.text)))


def add_note(marc: MarcBuilder, field: Field) -> None:
    if field.tag == "500":
        add_general_note(marc, field.text)
    else:
        marc.note(field.text, tag=field.tag)


def add_parallel_title(marc: MarcBuilder, field: Field) -> None:
    parts = parts_of(field, "abc")
    title, rest = trimmed(one(parts, "a")), trimmed(one(parts, "b"))
    marc.add_punctuated("246", "31", ("", "a", title), (" :", "b", rest))
    if responsibility := one(parts, "c"):
        marc.note(joined(" / ", title, responsibility), "Título paralelo")


def _price(typed: str) -> str:
    """The manual doubles the dollar sign, to tell it from a subfield mark."""
    return typed.replace("$$", "$")


AREAS: dict[str, Callable[[MarcBuilder, Field], None]] = {
    **dict.fromkeys(("015", "021", "080", "082"), add_numbers),
    "020": add_isbns,
    "246": add_parallel_title,
    "250": add_edition,
    "260": add_imprint,
    "300": add_collation,
    "350": add_price,
    **dict.fromkeys(("500", "501", "502", "504"), add_note),
    "505": add_contents,
}
