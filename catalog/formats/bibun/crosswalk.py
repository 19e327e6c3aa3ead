"""BIBUN to MARC 21: what serials and books share."""

import re

from catalog.formats.bibun import crosswalk_books, crosswalk_electronic, crosswalk_serials
from catalog.formats.bibun.reading import (
    access_number,
    is_serial,
    parent_number,
    terms,
    typed_languages,
)
from catalog.formats.bibun.typography import with_brackets
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.definition import Definition
from catalog.records.crosswalked import Crosswalked
from catalog.records.languages import marc_language
from catalog.records.record import Record
from catalog.records.text import words

_SCHEMES = {"cdu": "080", "udc": "080", "cdd": "082", "ddc": "082", "dewey": "082"}
_NOT_INHERITED = frozenset({"001", "005", "077", "078", "098"})
_CLASS_NUMBER = re.compile(r"[0-9][0-9.:/()]*")


def with_inherited(child: Record, parent: Record) -> Record:
    own = {field.tag for field in child.fields if field.text} | _NOT_INHERITED
    return child.with_fields(child.fields + [each for each in parent.fields if each.tag not in own])


def to_marc(record: Record, definition: Definition) -> Crosswalked:
    serial = is_serial(record)
    marc = MarcBuilder(level="s" if serial else "m")
    marc.control("001", " ".join(access_number(record.text("001")).split()))
    language = _add_codes(marc, record, definition)
    _add_imprint(marc, record, serial)
    if serial:
        crosswalk_serials.add_description(marc, record, language, definition)
    else:
        crosswalk_books.add_description(marc, record, language)
    crosswalk_serials.add_serial_data(marc, record, definition)
    crosswalk_electronic.add_carrier_and_access(marc, record, definition, serial)
    _add_subjects(marc, record)
    _add_staff_data(marc, record)
    if parent := parent_number(record):
        marc.add("773", "1 ", ("w", parent))
    for field in record.all("075"):
        marc.add("090", "  ", ("a", field.first("c", "")), ("b", field.first("l")))
    shelf = next(filter(None, (field.all("", "c", "l") for field in record.all("075"))), [])
    return Crosswalked(
        marc.build(),
        call_number=tuple(shelf),
        author_aliases=tuple(record.texts("039", "s")),
        index_terms=tuple(terms(record, "063")),
    )


def _add_codes(marc: MarcBuilder, record: Record, definition: Definition) -> str:
    """Returns the language of the text."""
    for isbn in record.texts("010"):
        marc.isbn(isbn)
    for issn in record.texts("015"):
        marc.issn(issn)
    marc.add("030", "  ", ("a", record.text("017")))
    for code in record.texts("098"):
        marc.add("035", "  ", ("a", code))
    countries = [each.strip("/") for each in record.texts("048")]
    if countries:
        marc.country(countries[0])
        marc.fields = [field for field in marc.fields if field.tag != "044"]
        marc.add("044", "  ", *(("c", each.lower()) for each in countries))
    typed = typed_languages(record)
    marc.languages(typed)
    names = definition.codes["languages"]
    summaries = [names.get(each.lower(), each).lower() for each in typed_languages(record, "051")]
    marc.note(", ".join(summaries), "Idioma de los resúmenes", tag="546")
    for kind in record.texts("007"):
        label = definition.codes["document_types"].get(kind.upper(), kind.capitalize())
        marc.add("380", "  ", ("a", label))
    libraries = record.texts("076")
    marc.add("850", "  ", *(("a", each.split()[0]) for each in libraries))
    for library in libraries:
        marc.note(library.partition(" ")[2], "Ubicación")
    for location in record.texts("096"):
        marc.add("852", "  ", ("c", location))
    return next(filter(None, map(marc_language, typed)), "")


def _add_imprint(marc: MarcBuilder, record: Record, serial: bool) -> None:
    date = crosswalk_serials.dates(record) if serial else with_brackets(record.text("045", "", "d"))
    statements = [
        ([*map(with_brackets, field.all("l"))], [*map(with_brackets, field.all("e", ""))], "")
        for field in record.all("047")
    ]
    marc.imprint(*statements, ([], [], date))
    for address in record.texts("047", "n"):
        marc.add("270", "  ", ("a", address))


def _add_subjects(marc: MarcBuilder, record: Record) -> None:
    classes = record.texts("060")
    sources = record.texts("087")
    named = (_SCHEMES.get(word) for text in classes + sources for word in words(text))
    tag = next(filter(None, named), "084")
    notations = [each for each in classes if each.lower() not in _SCHEMES]
    # Some bases name the scheme in 60 and give the notation only in the call number.
    for notation in notations or (record.texts("075", "c") if classes else []):
        marc.add(tag, "04" if tag == "082" else "  ", ("a", notation))
    for term in terms(record, "061") + terms(record, "065"):
        if _CLASS_NUMBER.fullmatch(term) and len(term) != 4:
            marc.add("084", "  ", ("a", term))
        else:
            marc.add("650", " 4", ("a", term))
    for term in terms(record, "062"):
        marc.add("653", "  ", ("a", term))
    for term in terms(record, "063"):
        marc.add("693", "  ", ("a", term))
    marc.add("694", "  ", *(("a", source) for source in sources))
    for summary in record.texts("069"):
        marc.note(summary, tag="520")


def _add_staff_data(marc: MarcBuilder, record: Record) -> None:
    for field in record.all("090"):
        source = "; ".join(field.all("d", "i", "j"))
        marc.add("541", "0 ", ("c", field.first("o", "")), ("a", source), ("e", field.first("t")))
    for supplier in record.texts("094"):
        marc.add("541", "0 ", ("a", supplier))
    for field in record.all("095"):
        marc.add("541", "0 ", ("h", "; ".join(field.all())))
    for field in record.all("092"):
        marc.add("583", "0 ", ("a", field.first("i", "")), ("c", field.first("f")))
    for remark in record.texts("004"):
        marc.add("583", "0 ", ("x", remark))
