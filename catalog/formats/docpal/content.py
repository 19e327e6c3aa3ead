"""The sheet's abstract, analysis, delivery and control blocks in MARC 21."""

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.docpal.sheet import Sheet
from catalog.records.description import joined
from catalog.records.languages import marc_language

# Literature types that 008/24-27 has a code for, and those that only a note can state.
_NATURE_OF_CONTENTS = {"B": "b", "D": "d", "G": "l", "T": "m", "N": "s", "I": "t"}
_NOTED_TYPES = "RFQVS"
_TERM_LISTS = ("077", "078", "079", "080", "081", "085", "086", "087", "088", "089")
_RECEIVED = "3-"


def add_content(marc: MarcBuilder, sheet: Sheet, types: str) -> None:
    _add_languages(marc, sheet)
    nature = [code for each, code in _NATURE_OF_CONTENTS.items() if each in types]
    marc.fixed(24, "".join(nature)[:4].ljust(4))
    names = sheet.definition.codes["types"]
    marc.note(", ".join(names[each] for each in _NOTED_TYPES if each in types), "Tipo de documento")
    for number in sheet.all("036"):
        marc.add("088", "  ", ("a", number))
    for text in (*sheet.all("066"), *sheet.all("067")):
        marc.note(text)
    marc.note(sheet.text("070"), sheet.label("070"), tag="521", indicators="8 ")
    abstract = joined(" ", sheet.text("071", " "), sheet.text("072", " "))
    marc.note(abstract, tag="520", indicators="3 ")
    marc.note(sheet.text("073").lstrip("0"), "Referencias bibliográficas", tag="504")
    years = dict.fromkeys(year for tag in ("074", "075") if (year := sheet.text(tag)).strip("0"))
    marc.note("-".join(years), "Período de los datos")
    for descriptor in sheet.terms("076"):
        marc.add("650", " 4", ("a", descriptor))
    for tag in _TERM_LISTS:
        marc.note("; ".join(sheet.terms(tag)), sheet.label(tag))


def add_delivery(marc: MarcBuilder, sheet: Sheet) -> None:
    for tag in ("058", "064", "065"):
        marc.note(sheet.spelled_out(tag), sheet.label(tag))
    is_open = sheet.text("060").upper() == "GENERAL"
    marc.note(sheet.spelled_out("060"), sheet.label("060"), "506", "0 " if is_open else "1 ")
    marc.add("037", "  ", ("c", sheet.text("059")))
    received = [each[2:].strip() for each in sheet.items("092") if each.startswith(_RECEIVED)]
    marc.add(
        "541",
        "0 ",
        ("a", sheet.spelled_out("095")),
        ("d", ", ".join(received)),
        ("h", sheet.text("096")),
    )


def _add_languages(marc: MarcBuilder, sheet: Sheet) -> None:
    subfields = []
    for tag, code in (("061", "a"), ("062", "b")):
        for typed in sheet.items(tag):
            if language := marc_language(typed):
                subfields.append((code, language))
            else:
                marc.note(typed, sheet.label(tag), tag="546")
    if subfields and subfields[0][0] == "a":
        marc.fixed(35, subfields[0][1])
    if any(code == "b" for code, _ in subfields) or len(subfields) > 1:
        marc.add("041", "  ", *dict.fromkeys(subfields))
