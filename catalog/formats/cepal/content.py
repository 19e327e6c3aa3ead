"""Notes, abstracts and descriptors."""

import html
import re

from catalog.formats.cepal.countries import place_name
from catalog.formats.common.isis_values import (
    Occurrences,
    bracketed_terms,
    lead,
    supplied,
    without_brackets,
)
from catalog.formats.common.marc_areas import add_subject
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.records.description import joined

_LABELLED_NOTES = {
    "065": "Idioma del resumen",
    "105": "Facultad",
    "106": "Carrera",
    "170": "Línea de investigación",
    "366": "Volúmenes existentes",
}
# What ABCD's rich-text editor leaves in an abstract.
_HTML_TAG = re.compile(r"</?(?:p|br|div|span|font|b|i|u|em|strong|ul|ol|li)(?:[ /][^<>]*)?>")
_WEB_ADDRESS = re.compile(r"(?:https?|ftp)://|www\.", re.IGNORECASE)
_TERM = re.compile(r"<([^<>]*)>?|([^<>]+)")
_DIVISION = re.compile(r"([A-Za-z]{2}) ?: ?(.+)")


def add_notes(marc: MarcBuilder, found: Occurrences) -> None:
    for note in found.texts("068", "037", "066", "067"):
        marc.note(without_brackets(note))
    for tag, label in _LABELLED_NOTES.items():
        marc.note(found.text(tag), label)
    marc.note(", ".join(terms(found, "086")), "Siglas")
    marc.note("-".join(dict.fromkeys(found.texts("074", "075"))), "Período tratado")
    if found.text("063").lower() != "impreso":
        marc.note(found.text("063"), "Impresión")
    if found.text("062").lower() != "general":
        marc.note(found.text("062"), "Diseminación", tag="506")
    if institution := joined(". ", *found.texts("050", "150", "152")):
        degree = f" ({found.text('051')})" if "051" in found else ""
        marc.note(f"Tesis{degree} -- {institution}", tag="502")
    elif "051" in found or found.text("004").upper().startswith("T"):
        marc.note(joined(": ", "Tesis", found.text("051")), tag="502")
    marc.note(supplied(found.text("073")), "Bibliografía", tag="504")
    marc.note(" -- ".join(found.texts("036")), tag="505", indicators="0 ")
    for abstract in found.texts("072"):
        marc.note(" ".join(html.unescape(_HTML_TAG.sub(" ", abstract)).split()), tag="520")
    project = joined(", ", found.text("059"), found.text("060"))
    sponsors = found.text("058")
    marc.note(
        joined(". ", project and f"Proyecto: {project}", sponsors and f"Patrocinio: {sponsors}"),
        tag="536",
    )


def add_resources(marc: MarcBuilder, found: Occurrences) -> None:
    for field in found.fields("800", "810", "820", "830", "840"):
        address = lead(field)
        if _WEB_ADDRESS.match(address):
            address = address if "://" in address else f"http://{address}"
            marc.add("856", "4 ", ("u", address), ("y", field.first("d")))
        else:
            marc.add("856", "  ", ("f", address), ("z", field.first("d")))


def terms(found: Occurrences, *tags: str) -> list[str]:
    """`<A> <B>` is two terms, even with a bracket missing; a bare occurrence is one."""
    parts = (
        each[1] or each[2] or "" for text in found.texts(*tags) for each in _TERM.finditer(text)
    )
    return [term for part in parts if (term := part.strip(" ,;"))]


def add_subjects(marc: MarcBuilder, found: Occurrences) -> None:
    for term in terms(found, "076", "077", "080", "081"):
        add_subject(marc, [term])
    for field in found.fields("079"):
        add_subject(marc, [without_brackets(part) for part in field.all()])
    for term in terms(found, "078"):
        marc.add("653", "  ", ("a", term))
    for term in terms(found, "082", "083", "085"):
        division = _DIVISION.fullmatch(term)
        if division and (country := place_name(division[1])):
            marc.add("651", " 4", ("a", country), ("z", division[2]))
        else:
            marc.add("651", " 4", ("a", place_name(term)))
    unnamed = [code for code in terms(found, "082", "083", "085") if not place_name(code)]
    others = [place_name(each) or each for each in terms(found, "084")]
    marc.note(", ".join(unnamed + others), "Otros países o regiones")


def index_terms(found: Occurrences) -> tuple[str, ...]:
    return tuple(term for note in found.texts("068") for term in bracketed_terms(note))
