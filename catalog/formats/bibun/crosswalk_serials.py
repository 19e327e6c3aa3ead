"""BIBUN to MARC 21: a serial's titles, frequency, relations and holdings."""

import re

from catalog.formats.bibun.links import relations
from catalog.formats.bibun.privacy import is_acquisition
from catalog.formats.bibun.reading import access_number, is_serial, title_proper
from catalog.formats.bibun.typography import filed
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.definition import Definition
from catalog.records.description import joined
from catalog.records.identifiers import find_issn
from catalog.records.record import Field, Record
from catalog.records.text import fold

# 008/18 and 008/19.
_FREQUENCIES = {
    "diaria": "dr",
    "trisemanal": "ir",
    "bisemanal": "cr",
    "semanal": "wr",
    "trimensual": "jr",
    "quincenal": "sr",
    "bimensual": "sr",
    "mensual": "mr",
    "bimestral": "br",
    "trimestral": "qr",
    "cuatrimestral": "tr",
    "semestral": "fr",
    "anual": "ar",
    "bienal": "gr",
    "trienal": "hr",
    "irregular": " x",
    "otra frecuencia": "zu",
    "desconocida": "uu",
}
# 008/21.
_SERIAL_TYPES = {"REVISTA": "p", "NOTICIA": "p", "BIBLIOG": "p", "DIARIO": "n", "SERIEMON": "m"}
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")


def dates(record: Record) -> str:
    """`1945-1996`, or `1945-` while it is not known to have ended."""
    typed, end = record.text("045", "d", ""), record.text("045", "h")
    if end:
        return f"{typed.rstrip('- ')}-{end}"
    return f"{typed}-" if _YEAR.fullmatch(typed) and not _has_ended(record) else typed


def add_description(
    marc: MarcBuilder, record: Record, language: str, definition: Definition
) -> None:
    first, *parallel = record.all("036") or [Field("036", "")]
    _add_title(marc, first, language)
    for field in parallel:
        marc.add_punctuated("246", "31", ("", "a", title_proper(field)), *_title_parts(field))
        marc.note(", ".join(field.all("c", "r")), title_proper(field))
    _add_publication_status(marc, record)
    if record.text("045", "v").upper() == "D":
        marc.note(definition.codes["currency"]["D"], "Estado de la publicación")
    marc.fixed(21, _SERIAL_TYPES.get(record.text("007").upper(), "|"))


def add_serial_data(marc: MarcBuilder, record: Record, definition: Definition) -> None:
    """Also for a book, which may use these fields and should lose none."""
    for field in record.all("035"):
        key_title = filed(title_proper(field), "und")
        marc.add("222", f" {key_title.nonfiling}", ("a", key_title.shown), _qualifier(field))
    for field in record.all("037"):
        marc.add("210", "0 ", ("a", title_proper(field)), _qualifier(field))
    for field in record.all("038"):
        marc.add("246", "3 ", ("a", field.text))
    for field in record.all("039"):
        _add_responsible(marc, field)
    _add_frequencies(marc, record)
    _add_relations(marc, record, definition)
    _add_holdings(marc, record, definition)


def _has_ended(record: Record) -> bool:
    return record.text("045", "v").upper() in ("C", "D")


def _add_publication_status(marc: MarcBuilder, record: Record) -> None:
    """008/06-14: a start with no end is current only if 45 says so."""
    typed = record.text("045", "d", "")
    start, _, end = dates(record).partition("-")
    first, last = _YEAR.search(start), _YEAR.search(end)
    currency = record.text("045", "v").upper()
    if end.strip() or _has_ended(record):
        status, until = "d", last[0] if last else "uuuu"
    elif currency == "A" or (typed.endswith("-") and not currency):
        status, until = "c", "9999"
    else:
        status, until = "u", "uuuu"
    marc.fixed(6, f"{status}{first[0] if first else 'uuuu'}{until}")


def _add_title(marc: MarcBuilder, field: Field, language: str) -> None:
    if not title_proper(field):
        # A title typed under the wrong code is still better than none.
        field = Field.isis("036", [("t", field.first() or "[Sin título]"), *field.subfields[1:]])
    title = filed(title_proper(field), language)
    marc.add_punctuated(
        "245",
        f"0{title.nonfiling}",
        ("", "a", title.shown),
        *_title_parts(field),
        (" /", "c", " ; ".join(field.all("r"))),
        end=".",
    )
    if qualifier := _qualifier(field)[1]:
        marc.add("130", f"{title.nonfiling} ", ("a", f"{title.shown} {qualifier}"))


def _title_parts(field: Field) -> list[tuple[str, str, str]]:
    parts: list[tuple[str, str, str]] = []
    for code, text in field.subfields:
        if code == "d" and text.strip():
            parts.append((".", "n", text))
        elif code == "u" and text.strip():
            parts.append(("," if parts and parts[-1][1] == "n" else ".", "p", text))
    return [*parts, (" :", "b", " : ".join(field.all("s")))]


def _qualifier(field: Field) -> tuple[str, str]:
    text = field.first("c").strip("()")
    return "b", f"({text})" if text else ""


def _add_responsible(marc: MarcBuilder, field: Field) -> None:
    if field.first("a"):
        marc.add("700", "1 ", ("a", ", ".join(field.all("a", "b"))))
        return
    names = field.all("n")[:1] or field.all("j") + field.all("e", "") or field.all("s")
    parts = [(".", "b" if place else "a", name) for place, name in enumerate(names)]
    marc.add_punctuated("710", "2 ", *parts)
    if names and (details := [each for each in field.all("s", "l", "p") if each not in names]):
        marc.note(f"{names[-1]} ({', '.join(details)})", "Entidad responsable", tag="550")


def _add_frequencies(marc: MarcBuilder, record: Record) -> None:
    """The last is the current one."""
    fields = [field for field in record.all("046") if field.text]
    for place, field in enumerate(fields, 1):
        name = _frequency_name(field.first("c", ""))
        counts = joined(
            ", ",
            _counted(field.first("n"), "número por volumen", "números por volumen"),
            _counted(field.first("v"), "volumen por año", "volúmenes por año"),
        )
        text = f"{name.capitalize()} ({counts})" if name and counts else name.capitalize() or counts
        tag = "310" if place == len(fields) else "321"
        marc.add_punctuated(tag, "  ", ("", "a", text), (",", "b", field.first("d")))
        if is_serial(record):
            marc.fixed(18, _FREQUENCIES.get(name, "uu"))


def _frequency_name(typed: str) -> str:
    """Bases abbreviate: `mens`, `trimes`, `an`."""
    start = fold(typed).rstrip(".")
    fitting = [name for name in _FREQUENCIES if name.startswith(start)]
    return fitting[0] if len(fitting) == 1 else typed


def _counted(typed: str, one: str, many: str) -> str:
    count = typed.lstrip("0")
    return f"{count} {one if count == '1' else many}" if count else ""


def _add_relations(marc: MarcBuilder, record: Record, definition: Definition) -> None:
    for relation in relations(record):
        meaning, issn = relation.meaning, find_issn(relation.identifier)
        phrase = relation.phrase or meaning.label
        marc.add(
            meaning.marc_tag,
            f"0{meaning.marc_type}",
            ("i", f"{phrase}:" if meaning.marc_type == "8" else ""),
            ("t", relation.title),
            ("x", issn) if issn else ("o", relation.identifier),
            ("w", access_number(relation.number)),
        )
        if meaning.marc_tag in ("760", "762"):
            marc.note(relation.title, meaning.label, tag="580")
    for field in record.all("056"):
        issn, language = find_issn(field.first("i")), field.first("l")
        marc.add(
            "765",
            "0 ",
            ("t", title_proper(field)),
            ("n", definition.codes["languages"].get(language.lower(), language)),
            ("x", issn) if issn else ("o", field.first("i")),
        )


def _add_holdings(marc: MarcBuilder, record: Record, definition: Definition) -> None:
    for field in record.all("080"):
        marc.add("866", " 0", ("a", field.text))
    for tag, marc_tag, label in (("081", "555", "Índices"), ("082", "525", "Suplementos")):
        entries = [", ".join(field.all()) for field in record.all(tag) if field.text]
        marc.note("; ".join(entries), label, tag=marc_tag)
    reasons = definition.codes["cessation_reasons"]
    for field in record.all("083"):
        if not is_acquisition(field, is_serial(record)):
            reason = reasons.get(field.first("c").lower(), field.first("c"))
            marc.note(joined(". ", field.first("d", ""), reason), "Cese de recepción")
