"""DOCPAL to MARC 21. The block of the record's level is described; those above it are its host."""

import re
from collections.abc import Sequence

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.definition import Definition
from catalog.formats.docpal.blocks import (
    BLOCKS,
    COLLECTION,
    CONTRIBUTION,
    MONOGRAPH,
    Block,
    described_block,
    is_periodical,
    types_of,
)
from catalog.formats.docpal.content import add_content, add_delivery
from catalog.formats.docpal.dates import year_of
from catalog.formats.docpal.links import control_number, ndocpal_of
from catalog.formats.docpal.sheet import Sheet
from catalog.records.crosswalked import Crosswalked
from catalog.records.description import joined
from catalog.records.filing import skip_article
from catalog.records.identifiers import find_isbn, find_issn
from catalog.records.languages import marc_language
from catalog.records.links import Linked, LinkKind
from catalog.records.punctuation import trimmed
from catalog.records.record import Record

_ROLES = {"2": "ed.", "b": "ed.", "3": "comp.", "c": "comp."}
_CONFERENCE_NUMBER = re.compile(r", ?([0-9]{1,3}\.?[^\W\d]{0,3}\.?|[IVXL]+)$")


def to_marc(record: Record, linked: Sequence[Linked], definition: Definition) -> Crosswalked:
    sheet, block, types = Sheet(record, definition), described_block(record), types_of(record)
    marc = MarcBuilder(level="a" if block is CONTRIBUTION else "m")
    marc.control("001", control_number(record))
    _add_authors(marc, sheet, block)
    _add_titles(marc, sheet, block)
    if block is CONTRIBUTION:
        _add_host(marc, sheet, types, linked)
    else:
        _add_publication(marc, sheet, block)
    marc.dates(year_of(sheet.text("033"), sheet.text("035")))
    marc.country(sheet.text("028"))
    others = [each for each in BLOCKS if each is not block]
    for other in others:
        _add_other_block(marc, sheet, other, is_shown=block is CONTRIBUTION and other is MONOGRAPH)
    _add_thesis(marc, sheet, types)
    _add_conference(marc, sheet, types)
    add_content(marc, sheet, types)
    add_delivery(marc, sheet)
    call_number = tuple(filter(None, map(str.strip, sheet.text("063").split("/"))))
    marc.add("099", "  ", *(("a", line) for line in call_number))
    return Crosswalked(
        marc.build(),
        call_number=call_number,
        author_aliases=tuple(name for other in others for name in _names(sheet, other)),
        index_terms=_theme_and_country(record, definition),
    )


def _names(sheet: Sheet, block: Block) -> list[str]:
    return [trimmed(name) for tag in (block.persons, block.bodies) for name in sheet.items(tag)]


def _role(sheet: Sheet, block: Block) -> str:
    return _ROLES.get(sheet.text(block.role).lower(), "")


def _institution(sheet: Sheet, block: Block) -> str:
    return joined(", ", sheet.text(block.affiliation), sheet.place(block.city, block.country))


def _add_authors(marc: MarcBuilder, sheet: Sheet, block: Block) -> None:
    """Editors and compilers never head the record. The place is the affiliation's if it has one."""
    persons, bodies = sheet.items(block.persons), sheet.items(block.bodies)
    role, institution = _role(sheet, block), _institution(sheet, block)
    is_persons = bool(persons and (sheet.all(block.affiliation) or not bodies))
    for place, name in enumerate(persons):
        marc.add_punctuated(
            "700" if place or role else "100",
            "1 ",
            ("", "a", name),
            (",", "e", role),
            (".", "u", institution if is_persons and not place else ""),
            end=".",
        )
    for place, name in enumerate(bodies):
        first, *units = re.split(r"(?<=\w{3}) ?\. ", name)
        marc.add_punctuated(
            "710" if place or persons else "110",
            "1 " if first in sheet.definition.codes["countries"].values() else "2 ",
            ("", "a", first),
            *((".", "b", unit) for unit in units),
            (".", "u", "" if is_persons or place else institution),
            end=".",
        )
    if not (persons or bodies):
        marc.note(institution, "Institución")


def _add_titles(marc: MarcBuilder, sheet: Sheet, block: Block) -> None:
    # With no language given, a title that has a Spanish translation is most often English.
    guessed = "eng" if sheet.all(block.spanish_title) and sheet.all(block.title) else "spa"
    language = marc_language(next(iter(sheet.items("061")), "")) or guessed
    whole = sheet.title(block)
    title, _, subtitle = whole.partition(": ")
    if not sheet.all(block.title):
        language = "spa" if sheet.all(block.spanish_title) else "eng"
    marc.title(skip_article(title.strip(), language), subtitle)
    for tag, code in ((block.spanish_title, "spa"), (block.english_title, "eng")):
        translated = skip_article(trimmed(sheet.text(tag, ". ")), code)
        if translated.shown not in ("", whole):
            parts = ("", "a", translated.shown), (".", "y", code)
            marc.add_punctuated("242", f"1{translated.nonfiling}", *parts)


def _add_publication(marc: MarcBuilder, sheet: Sheet, block: Block) -> None:
    for isbn in sheet.items("022"):
        marc.isbn(isbn)
    marc.add("250", "  ", ("a", sheet.edition))
    places = sheet.all("027") or [sheet.spelled_out("028")]
    marc.imprint((places, sheet.items("026"), sheet.date))
    own = (sheet.volumes, sheet.text("057")) if block is COLLECTION else ("", "")
    marc.add_punctuated(
        "300",
        "  ",
        ("", "a", joined(", ", own[0], sheet.extent, sheet.pages)),
        (" :", "b", joined(", ", own[1], sheet.text("025"))),
    )
    if sheet.all("029"):
        issn = find_issn(sheet.text("030")) or sheet.text("030")
        parts = ("", "a", sheet.text("029")), (",", "x", issn), (" ;", "v", sheet.numbering)
        marc.add_punctuated("490", "0 ", *parts)
    else:
        marc.note(sheet.text("030"), "ISSN")
    if block is MONOGRAPH and (collection := sheet.title(COLLECTION)):
        number = "" if sheet.all("029") else sheet.numbering
        marc.add_punctuated("490", "0 ", ("", "a", collection), (" ;", "v", number))
    elif not sheet.all("029"):
        marc.note(sheet.numbering, "Numeración")


def _add_host(marc: MarcBuilder, sheet: Sheet, types: str, linked: Sequence[Linked]) -> None:
    """A part that does not name its host takes the title of its whole."""
    whole = next((each.record for each in linked if each.link.kind == LinkKind.WHOLE), None)
    monograph, serial = sheet.title(MONOGRAPH), sheet.text("029")
    title = monograph or serial or sheet.title(COLLECTION)
    if whole and not title:
        title = Sheet(whole, sheet.definition).title(described_block(whole))
    is_in_serial = not monograph and bool(serial or is_periodical(types))
    publisher = joined(" : ", sheet.text("027"), sheet.text("026", " : "))
    if is_in_serial:
        issue = joined(" ", sheet.numbering, f"({sheet.date})" if sheet.date else "")
        imprint, part, series = publisher, joined(", ", issue, sheet.pages), ""
    else:
        imprint, part = joined(", ", publisher, sheet.date), sheet.pages
        series = joined(" ; ", serial, sheet.numbering)
    marc.add(
        "773",
        "0 ",
        ("a", joined(", ", "; ".join(_names(sheet, MONOGRAPH)), _role(sheet, MONOGRAPH))),
        ("t", title),
        ("b", sheet.edition),
        ("d", imprint),
        ("h", joined(" : ", sheet.extent, sheet.text("025"))),
        ("k", series),
        ("g", part),
        ("x", find_issn(sheet.text("030")) or sheet.text("030")),
        *(("z", find_isbn(isbn) or isbn) for isbn in sheet.items("022")),
        ("w", control_number(whole) if whole else ""),
    )


def _add_other_block(marc: MarcBuilder, sheet: Sheet, block: Block, *, is_shown: bool) -> None:
    """Make its titles searchable, and note whatever of it no other field carries."""
    for tag in block.titles:
        marc.add("740", "02", ("a", trimmed(sheet.text(tag, ". "))))
    label = {"a": "Contribución", "m": "Monografía", "c": "Colección"}[block.level]
    institution = _institution(sheet, block)
    if is_shown:
        marc.note(institution, "Institución del autor de la monografía")
        return
    names = joined(", ", "; ".join(_names(sheet, block)), _role(sheet, block))
    extent = joined(" : ", sheet.volumes, sheet.text("057")) if block is COLLECTION else ""
    marc.note(joined(". -- ", joined(" / ", sheet.title(block), names), institution, extent), label)


def _add_thesis(marc: MarcBuilder, sheet: Sheet, types: str) -> None:
    degree = sheet.text("040")
    institution = joined(", ", sheet.text("037"), sheet.place("038", "039"))
    if "T" in types or degree or institution:
        year = year_of(sheet.text("033"), sheet.text("035"))
        kind = f"Tesis ({degree})" if degree else "Tesis"
        marc.note(joined(" -- ", kind, joined(", ", institution, year)), tag="502")


def _add_conference(marc: MarcBuilder, sheet: Sheet, types: str) -> None:
    name, number = sheet.text("041"), ""
    marc.fixed(29, "1" if name or "C" in types else "0")
    if numbered := _CONFERENCE_NUMBER.search(name):
        name, number = name[: numbered.start()], numbered[1]
    year, place = year_of(sheet.text("044"), sheet.text("046")), sheet.place("042", "043")
    if name:
        known = [each for each in (("n", number), ("d", year), ("c", place)) if each[1]]
        details = [
            (" :", code, text) if at else ("", code, f"({text}")
            for at, (code, text) in enumerate(known)
        ]
        marc.add_punctuated("711", "2 ", ("", "a", name), *details, end=")" if known else "")
    if sheet.conference_date != year or not name:
        marc.note(joined(", ", place, sheet.conference_date), "Conferencia", tag="518")


def _theme_and_country(record: Record, definition: Definition) -> tuple[str, ...]:
    number = ndocpal_of(record)
    if number is None:
        return ()
    country = "" if number.country == "ZZ" else definition.codes["countries"].get(number.country)
    return tuple(filter(None, (definition.codes["themes"].get(number.theme), country)))
