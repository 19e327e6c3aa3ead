"""MARC 21 fields that IBERMARC lacks travel as a 500 that starts with a label."""

from catalog.formats.common.marc_builder import MarcBuilder

LABELS = {
    "022": "ISSN",
    "024": "Número normalizado",
    "027": "Número de informe",
    "028": "Número de editor",
    "050": "Clasificación LC",
    "084": "Clasificación",
    "086": "Número de publicación oficial",
    "088": "Número de informe",
    "254": "Presentación musical",
    "255": "Datos cartográficos",
    "310": "Periodicidad",
    "362": "Numeración",
    "520": "Resumen",
    "773": "En",
    "780": "Continúa a",
    "785": "Continuada por",
    "856": "En línea",
    "866": "Existencia",
} | dict.fromkeys(("765", "767", "770", "772", "774", "775", "776", "777", "787"), "Relacionado")

# Those that are one run of text, and so lose nothing in a note; with their indicators.
_RESTORED = {
    LABELS[tag]: (tag, indicators)
    for tag, indicators in (("310", "  "), ("362", "0 "), ("520", "  "), ("866", " 0"))
}


def add_general_note(marc: MarcBuilder, text: str) -> None:
    label, _, rest = text.partition(": ")
    if rest.strip() and label in _RESTORED:
        marc.add(*_RESTORED[label], ("a", rest))
    else:
        marc.note(text)
