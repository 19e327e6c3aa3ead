"""CEPAL to MARC 21."""

import re

from catalog.formats.cepal import content
from catalog.formats.cepal.countries import country_code
from catalog.formats.cepal.levels import (
    ANALYTIC,
    BLOCKS,
    COLLECTION,
    SERIAL,
    Block,
    containing_blocks,
    described_block,
)
from catalog.formats.cepal.names import acronyms, add_names, author_names
from catalog.formats.cepal.shelving import has_abcd_layout, shelfmarks
from catalog.formats.common.isis_values import (
    Occurrences,
    filed_title,
    imprint_text,
    lead,
    supplied,
)
from catalog.formats.common.marc_areas import add_call_number, add_physical, add_title
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.crosswalked import Crosswalked
from catalog.records.description import joined
from catalog.records.filing import read_filing_marks
from catalog.records.identifiers import find_isbn, find_issn
from catalog.records.languages import marc_language
from catalog.records.record import Record

_UNKNOWN = re.compile(r"\[?s[./] ?([lenf])\.?\]?", re.IGNORECASE)
_SIZE = re.compile(r"(?:^|(?<=[ ,;]))[0-9][0-9,.x ]{0,12}cm\b\.?$")
_NOT_DIGITS = re.compile(r"[^0-9]")


def control_number(record: Record) -> str:
    """Field 8; failing that the accession number, unless each copy has its own."""
    accessions = record.texts("002")
    return record.text("008") or (accessions[0] if len(accessions) == 1 else "")


def to_marc(record: Record) -> Crosswalked:
    found = Occurrences(record)
    block = described_block(found)
    wholes = containing_blocks(found, block)
    host = wholes.pop(0) if block is ANALYTIC and wholes else None
    marc = MarcBuilder("a", "b" if host is SERIAL else block.letter.replace("c", "m"))
    marc.control("001", " ".join(control_number(record).split()))
    marc.entered_on(_NOT_DIGITS.sub("", found.text("098", "097")))
    languages = content.terms(found, "064") or content.terms(found, "364")
    marc.languages(languages)
    marc.country(country_code(found.text("040", "340")))
    add_names(marc, found, block, host)
    filing_title = _add_titles(marc, found, block, marc_language(next(iter(languages), "es")))
    if host:
        _add_source(marc, found, host)
    else:
        _add_publication(marc, found, block)
    marc.dates(found.text("044")[:4])
    marc.dates(found.text("043"))
    _add_series(marc, found, wholes)
    _add_serial_data(marc, found, block, in_use=SERIAL in (host, *wholes))
    if COLLECTION not in wholes:
        marc.note(found.text("021"), "Ejemplares" if has_abcd_layout(record) else "Volumen")
    for number in found.texts("045", "048"):
        marc.add("088", "  ", ("a", number))
    content.add_notes(marc, found)
    content.add_subjects(marc, found)
    content.add_resources(marc, found)
    marks = shelfmarks(record)
    for mark in marks:
        add_call_number(marc, mark.lines)
    for library in found.texts("007"):
        marc.add("850", "  ", ("a", library))
    call_number = marks[0].lines if marks else ()
    terms = content.index_terms(found)
    return Crosswalked(marc.build(), filing_title, call_number, acronyms(found), terms)


def _shown(typed: str) -> str:
    return read_filing_marks(typed).shown


def _add_titles(marc: MarcBuilder, found: Occurrences, block: Block, language: str) -> str:
    """Returns the form under which the title files."""
    titles = found.texts(block.title)
    for parallel in titles[1:]:
        marc.add("246", "31", ("a", _shown(parallel)))
    for translation in found.texts(*(each.translation for each in BLOCKS)):
        marc.add("246", "3 ", ("a", _shown(translation)))
    for part in found.texts(*(each.title for each in BLOCKS[: BLOCKS.index(block)])):
        filed = filed_title(part, language)
        marc.add("740", f"{filed.nonfiling} ", ("a", filed.shown))
    if not titles:
        return ""
    title = filed_title(titles[0], language)
    add_title(marc, title)
    return title.filed


def _imprint(found: Occurrences) -> tuple[list[str], list[str], str]:
    year = found.text("044")[:4]
    date = found.text("043") or (year if year.strip("0") else "")
    places, publishers = found.texts("039"), found.texts("038")
    return [*map(_as_printed, places)], [*map(_as_printed, publishers)], _as_printed(date)


def _as_printed(typed: str) -> str:
    text = supplied(typed)
    unknown = _UNKNOWN.fullmatch(text)
    return f"[s.{unknown[1].lower().replace('e', 'n')}.]" if unknown else text


def _physical(extent: str, found: Occurrences) -> str:
    """Field 42 runs illustrations and size together."""
    details = ", ".join(found.texts("042"))
    size = _SIZE.search(details)
    if size:
        details = details[: size.start()]
    details = ", ".join(part for each in re.split("[;:]", details) if (part := each.strip(" ,")))
    return supplied(f"{extent} : {details}" if details else extent) + (
        f" ; {size[0]}" if size else ""
    )


def _add_publication(marc: MarcBuilder, found: Occurrences, block: Block) -> None:
    marc.add("250", "  ", ("a", supplied(found.text("041"))))
    marc.imprint(_imprint(found))
    add_physical(marc, _physical(found.text(block.extent, "020", "014"), found))
    for isbn in found.texts("047"):
        marc.isbn(isbn)
    if block is not COLLECTION:
        marc.note(found.text("027"), "Volúmenes de la colección")


def _issue(found: Occurrences) -> str:
    volume, number = found.text("031"), found.text("032")
    return joined(
        ", ",
        f"vol. {volume}" if volume.isdigit() else volume,
        f"n. {number}" if number.isdigit() else number,
    )


def _add_source(marc: MarcBuilder, found: Occurrences, host: Block) -> None:
    places, publishers, date = _imprint(found)
    where = supplied(found.text("014"))
    if host is SERIAL:
        issue = joined(" ", _issue(found), date and f"({date})")
        where, date = joined(", ", issue, where), ""
    marc.add(
        "773",
        "0 ",
        ("a", " ; ".join(author_names(found, host))),
        ("t", " = ".join(map(_shown, found.texts(host.title)))),
        ("b", found.text("041")),
        ("d", imprint_text(places, publishers, date)),
        ("h", supplied(found.text(host.extent, "020"))),
        ("g", where),
        ("x", find_issn(found.text("035")) if host is SERIAL else ""),
        *(("z", find_isbn(isbn)) for isbn in found.texts("047")),
    )
    add_physical(marc, _physical("", found))


def _add_series(marc: MarcBuilder, found: Occurrences, wholes: list[Block]) -> None:
    statements = [(lead(each), "", ", ".join(each.all("n", "v"))) for each in found.fields("022")]
    if COLLECTION in wholes:
        statements += [(name, "", found.text("021")) for name in found.texts("025")]
    if SERIAL in wholes:
        number = joined(", ", found.text("031"), found.text("032"))
        statements += [(name, find_issn(found.text("035")), number) for name in found.texts("030")]
    for name, issn, number in statements:
        marc.add_punctuated(
            "490", "0 ", ("", "a", _shown(name)), (",", "x", issn), (" ;", "v", number)
        )


def _add_serial_data(marc: MarcBuilder, found: Occurrences, block: Block, in_use: bool) -> None:
    """`in_use` says that the source or the series already gives the issue and the ISSN."""
    if block is SERIAL:
        marc.add("362", "0 ", ("a", _issue(found)))
    elif not in_use:
        marc.note(_issue(found), "Entrega")
    if not in_use:
        for issn in found.texts("035"):
            marc.issn(issn)
    marc.add("310", "  ", ("a", found.text("033")))
    for holdings in found.texts("034"):
        marc.add("866", " 0", ("a", holdings))
