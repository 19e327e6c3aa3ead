"""What a column holds, by its heading in Spanish or English."""

import re
from functools import lru_cache

from catalog.records.problems import gettext_noop
from catalog.records.text import words

BOOK_ROLES = {
    "title": gettext_noop("Title"),
    "subtitle": gettext_noop("Subtitle"),
    "author": gettext_noop("Author"),
    "forename": gettext_noop("Author's forename"),
    "corporate_author": gettext_noop("Corporate author"),
    "contributor": gettext_noop("Other authors"),
    "responsibility": gettext_noop("Statement of responsibility"),
    "edition": gettext_noop("Edition"),
    "place": gettext_noop("Place of publication"),
    "publisher": gettext_noop("Publisher"),
    "year": gettext_noop("Year"),
    "extent": gettext_noop("Pages or extent"),
    "series": gettext_noop("Series"),
    "source": gettext_noop("Published in"),
    "isbn": gettext_noop("ISBN"),
    "issn": gettext_noop("ISSN"),
    "language": gettext_noop("Language"),
    "material": gettext_noop("Kind of material"),
    "subject": gettext_noop("Subject"),
    "summary": gettext_noop("Summary"),
    "note": gettext_noop("Note"),
    "url": gettext_noop("Web address"),
    "classification": gettext_noop("Classification"),
    "control_number": gettext_noop("Control number"),
}
COPY_ROLES = {
    "inventory": gettext_noop("Inventory number"),
    "quantity": gettext_noop("Number of copies"),
    "barcode": gettext_noop("Barcode"),
    "call_number": gettext_noop("Call number"),
    "volume": gettext_noop("Volume"),
    "copy_number": gettext_noop("Copy number"),
    "status": gettext_noop("Status"),
    "branch": gettext_noop("Branch"),
    "location": gettext_noop("Location"),
    "collection": gettext_noop("Collection of the library"),
    "item_type": gettext_noop("Item type"),
    "public_note": gettext_noop("Public note on the copy"),
    "provenance": gettext_noop("Provenance"),
    "acquired_on": gettext_noop("Date acquired"),
    "price": gettext_noop("Price"),
    "private_note": gettext_noop("Private note"),
    "withdrawn_on": gettext_noop("Date withdrawn"),
    "withdrawal_reason": gettext_noop("Reason for withdrawal"),
}
COLUMN_ROLES = BOOK_ROLES | COPY_ROLES

_NUMBER = r"(?:n|no|nro|nr|num|numero|number)"
_WORK = r"(?:libros?|obras?|books?|material|texto|documento)"
# Each must match the whole heading, less its articles and prepositions.
_HEADINGS = {
    "title": rf"(?:{_WORK} )?tit(?:ulos?|les?)?(?: {_WORK}| completo| subtitulo)?|nombre {_WORK}",
    "subtitle": r"sub ?tit(?:ulo|le)",
    "author": r"(?:nombre |apellidos? (?:nombres? )?)?"
    r"(?:autor(?:es|a|as)?|authors?|escritor(?:es|a)?|escrito(?: por)?|written(?: by)?)"
    rf"(?: {_WORK}| principal| personal| name| surname| apellidos?(?: nombres?)?| autores)?",
    "forename": r"autor nombres?|author (?:first name|forename)",
    "corporate_author": r"autor(?:es)? (?:institucional|corporativo)\w*|corporate authors?",
    "contributor": r"otros autores|other authors|coautor(?:es)?|colaborador(?:es)?|contributors?"
    r"|ilustrador(?:es)?|traductor(?:es)?|compilador(?:es)?|illustrators?|translators?",
    "responsibility": r"(?:mencion )?responsabilidad|statement responsibility",
    "edition": rf"(?:{_NUMBER} )?edicion|edition",
    "place": r"(?:lugar|ciudad) (?:edicion|publicacion)|place publication|publication place",
    "publisher": r"editorial(?:es)?|editora?|edit|(?:casa|sello) editor\w*|publishers?",
    "year": r"(?:ano|anio|year)(?: (?:ed|edicion|pub|publicacion|publication|published))?"
    r"|(?:fecha|date) (?:edicion|publicacion|publication|published)|publication (?:year|date)",
    "extent": rf"(?:{_NUMBER} |cantidad |cant )?(?:paginas|pags?|pages)|extension|extent"
    r"|descripcion fisica|physical description",
    "series": r"series?|coleccion(?: serie)?|serie coleccion",
    "source": r"publicado|published in",
    "isbn": rf"(?:{_NUMBER} |codigo )?isbn(?:10|13| issn)?",
    "issn": r"issn",
    "language": r"idiomas?|lengua|languages?",
    "material": r"(?:tipo )?material(?: type)?|tipo documento",
    "subject": r"materias?|temas?|tematica|descriptor(?:es)?|palabras? claves?|asignatura|area"
    r"|genero(?: literario)?|categoria|subjects?|topics?|keywords?|genre|category|tags",
    "summary": r"resumen|sinopsis|resena|summary|abstract|synopsis",
    "note": r"notas? (?:general(?:es)?|bibliograficas?)|general notes?",
    "url": r"url|enlace|link|(?:direccion|sitio|pagina) web",
    "classification": r"clasificacion(?: decimal| dewey)?|cdu|cdd|dewey|ddc|classification",
    "control_number": rf"{_NUMBER} control|control {_NUMBER}|mfn|biblionumber",
    "inventory": rf"(?:(?:{_NUMBER}|numeros|nros|codigo|cod) )?(?:inventarios?|invent|inv)"
    rf"(?: {_NUMBER})?|(?:inventory|accession)(?: {_NUMBER})?",
    "quantity": rf"(?:cantidad|cant|total|{_NUMBER}) (?:ejemplares|copias|copies|libros)|cantidad"
    r"|cant(?:idad)? ej|cant|ejemplares|copias|unidades|existencias?|stock|quantity|qty|copies",
    "barcode": r"(?:codigo|cod) barras?|bar ?code",
    "call_number": rf"sign(?:atura)?(?: top\w*)?|topografic[oa]|call {_NUMBER}|shelf ?mark|tejuelo",
    "volume": r"vol|volumen|tomo|volume|tomo volumen|volumen tomo",
    "copy_number": rf"(?:{_NUMBER} )?(?:ejemplar|ej|copia)|copy(?: {_NUMBER})?",
    "status": rf"estado(?: conservacion| ejemplar| {_WORK})?|situacion|status|condition",
    "branch": r"sede|sucursal|branch",
    "location": r"ubicacion(?: fisica)?|estante(?:ria)?|armario|sector|location|shelf",
    "collection": r"fondo|collection",
    "item_type": r"tipo (?:ejemplar|item)|item type",
    "public_note": r"notas? (?:publicas?|ejemplar)|public notes?",
    "provenance": r"procedencia|origen|donante|donado por|proveedor|(?:(?:forma|modo|tipo) )?"
    r"adquisicion|provenance|donor|supplier|vendor|acquisition source",
    "acquired_on": r"(?:fecha|ano) (?:ingreso|alta|entrada|adquisicion|compra|registro)|ingreso"
    r"|date (?:acquired|added)|acquisition date|acquired",
    "price": r"(?:precio|valor|costo|coste)(?: unitario| compra)?|importe|price|cost",
    "private_note": r"observacion(?:es)?|obs|comentarios?|notas?(?: internas?| privadas?)?"
    r"|(?:private |internal )?notes?|remarks|comments?",
    "withdrawn_on": r"fecha baja|date withdrawn|withdrawal date",
    "withdrawal_reason": r"(?:motivo|causa) baja|withdrawal reason",
}
# These count only where no other column has the role.
_VAGUE_HEADINGS = {
    "title": rf"{_WORK}|nombre|name|descripcion|detalle|denominacion",
    "inventory": rf"{_NUMBER}|(?:{_NUMBER} )?registro|codigo|cod|code|id",
    "place": r"lugar|ciudad|place|city",
    "acquired_on": r"fecha|date",
}
_FILLERS = re.compile(r"de|del|el|la|los|las|en|y|of|the|[a-mo-z]|es|[0-9]+")


def role_of(heading: str) -> str:
    """Blank when the heading says nothing sure."""
    return _match(heading, vague=False) if 0 < len(heading) < 80 else ""


def vague_role_of(heading: str) -> str:
    return _match(heading, vague=True) if 0 < len(heading) < 80 else ""


@lru_cache(maxsize=4096)
def _match(heading: str, *, vague: bool) -> str:
    # "I.S.B.N." is one word, and a remark in brackets is not part of the name.
    heading = re.sub(r"(?<=\b\w)\.(?=\w\b)", "", re.sub(r"(?<=.)\(.*?\)", " ", heading))
    phrase = " ".join(word for word in words(heading) if not _FILLERS.fullmatch(word))
    patterns = _VAGUE_HEADINGS if vague else _HEADINGS
    return next((role for role, each in patterns.items() if re.fullmatch(each, phrase)), "")
