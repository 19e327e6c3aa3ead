"""What a sheet's name, a caption or a section title says about the rows under it."""

import re
from typing import NamedTuple

from catalog.records.copy import Status, status_named
from catalog.records.text import folded_phrase

_LIST_OF = r"(?:(?:lista|listado|llista|registro|planilla|nomina|padron|control|list|de|of) )*"
_KINDS = {
    "loans": r"prestamos?|emprestimos?|prestecs?|loans?|circulacion|devoluciones|morosos|deudores",
    "people": r"alumn[oae]s|alumnado|alun[oa]s|estudi?antes|socios|socis|lectores|leitores"
    r"|usuari[oa]?s|docentes|profes?sor(?:es|ado|s)|maestr[oa]s|personal|pupils|students|patrons"
    r"|borrowers|members|staff|teachers",
    "other": r"mobiliario|muebles|equipos|equipamiento|equipamentos|furniture|equipment|pedidos"
    r"|desideratas?|(?:a|para|por) comprar|wish ?list|presupuesto|estadisticas?|resumen|resumo",
}
_NAMED_KIND = re.compile(
    _LIST_OF + "(?:{})(?: .*)?".format("|".join(f"(?P<{k}>{v})" for k, v in _KINDS.items()))
)
_SHELF = re.compile(
    r"(?P<shelf>(?:estante(?:r[ií]a)?|armario?|armário|prateleira|prestatge|caja|caixa|mueble"
    r"|sector|m[oó]dulo|anaquel|aula|sala|dep[oó]sito|vitrina|shelf|box)\b[^-–:(]*)"
    r"(?:[-–:(]+(?P<rest>.*))?",
    re.IGNORECASE,
)
_SECTION = re.compile(
    r"(?:secci[oó]n?|se[cç][aã]o|section|materia|[aá]rea|g[eéê]nero|tema)\b[:. -]*", re.IGNORECASE
)
_SUBJECT = re.compile(
    r"(?:literatur|lit |narrativ|novelas?\b|romances?\b|cuentos\b|contos\b|contes\b|poesi|teatr"
    r"|historietas|comics|ficc|fiction|infantil|juvenil|ciencia|science|matematic|math|lengua"
    r"|lingua|llengua|histori|geografi|biologi|fisica|quimica|filosofi|religi|artes?\b|musica"
    r"|ingles|idiomas|tecnologi|informatic|educacion|pedagogi|psicologi|economi|derecho|deportes"
    r"|diccionarios|dicionarios|enciclopedias|biografias|manuales|referencia|revistas|sociales)\w*"
    r"(?: (?:y|e|i|and|de"
    r"|\w+(?:al|ales|ais|il|iles|an[oa]s?|in[oa]s?|ic[oa]s?|ol[oa]s?|eir[oa]s?|ura|ias?)))*"
)
_SAYS_NOTHING = re.compile(
    r"(?:(?:hoja|sheet|planilha|folha|full|table|tabla|pagina|page|libros|livros|llibres|books"
    r"|inventari\w*|biblioteca|catalogo|listado|lista|general|letra|ano|de|del)\s?|[0-9 ]|\w$)*"
)
_PROVENANCE = re.compile(r"\b(?:donac|donad|doac|doad|compra)")


class Label(NamedTuple):
    subject: str = ""
    location: str = ""
    status: str = ""

    @property
    def use(self) -> str:
        return "location" if self.location else "subject" if self.subject else ""


def named_kind(text: str) -> str:
    """A key of TABLE_KINDS other than "books", or blank."""
    phrase = folded_phrase(text[:200])
    if found := _NAMED_KIND.fullmatch(phrase):
        return found.lastgroup or ""
    return "withdrawals" if _gone(text) else ""


def is_telling(text: str) -> bool:
    """Whether it is surely a shelf, a subject or a list of books that are gone."""
    is_subject = _SECTION.match(text) or _SUBJECT.fullmatch(folded_phrase(text[:100]))
    return bool(is_subject or _gone(text) or is_a_shelf(text))


def is_a_shelf(text: str) -> bool:
    return len(text) < 60 and bool(_SHELF.fullmatch(text))


def label_of(text: str) -> Label:
    text = " ".join(text.split()).strip(" :-–*=_.")
    phrase = folded_phrase(text[:200])
    if status := _gone(text):
        return Label(status=status)
    if found := _SHELF.fullmatch(text):
        return Label((found["rest"] or "").strip(" )"), found["shelf"].strip())
    if len(text) > 80 or _SAYS_NOTHING.fullmatch(phrase) or _PROVENANCE.search(phrase):
        return Label()
    return Label(text[prefix.end() :] if (prefix := _SECTION.match(text)) else text)


def _gone(text: str) -> str:
    """As in "Bajas 2019" and "Libros perdidos", but not "Altas y bajas" or "Planta baja"."""
    listed = r"(?:libros|livros|llibres|books|material|ejemplares|dados|registro|listado|de) "
    rest = re.sub(rf"^(?:{listed})*|(?: [0-9]+)*$", "", folded_phrase(text[:100]))
    status = status_named(rest) if " " not in rest else None
    return status if status in (Status.WITHDRAWN, Status.LOST) else ""
