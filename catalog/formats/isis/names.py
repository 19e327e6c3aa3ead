"""Roles from the names in a field table, in Spanish, Portuguese, English or French."""

import re

from catalog.records.text import words

_PRIVATE = re.compile(
    r"\b(?:oper[ae]\w*|documentalist\w*|catalog(?:ador|uer|er|ueur)\w*|bibliotecari\w*|usuario\w*"
    r"|don(?:a|o|n)\w*|doa(?:d|c)\w*|don|precio\w*|preco\w*|price\w*|prix|cost\w*|custo|valor"
    r"|moneda|provee\w*|fornec\w*|supplier|vendor|fournisseur|procedencia|adquisi\w*|aquisi\w*"
    r"|acquisi\w*|obtencion|compra|factura|intern[aoe]s?|internal|privad[ao]s?|private|prive\w*"
    r"|administr\w*|confiden\w*|password|contrasena|senha|prestamo|socio|lector)\b"
)
_FILLERS = re.compile(r"de|del|la|el|do|da|dos|das|du|des|of|the|dc|[a-z]|[0-9]+")
_LEVEL = r"(?: (?:nivel|level|analit|analyt|monogr|colec|collect|princip|secund|main)\w*)*"
# Each must match the whole name: "Fecha de ingreso" is not a date of publication.
_NAMES = {
    "title": r"tit(?:ulos?|les?|res?)?(?: (?:propio|proper|propre|libro|livro|obra|documento))?",
    "subtitle": r"sub ?tit(?:ulo|le)|sous titre",
    "other_title": r"(?:titulos?|titres?) (?:tradu|paral|orig|unif|altern)\w*(?: \w+)?"
    r"|(?:otros?|outros?|autres?|other|parallel|translated|original)(?: \w+)? tit\w+",
    "author": r"(?:personal )?(?:(?:co)?autor(?:es)?|authors?|auteurs?|creator|creador|criador)"
    r"(?: (?:pers|pesso|physi)\w*)?|contributor|colaborador(?:es)?|ilustrador|traductor",
    "corporate_author": r"(?:autor(?:es)?|auteurs?) (?:inst|corp|colec|colet|collec|moral)\w*"
    r"|corporate (?:authors?|body|bodies)|collectivite(?: auteur)?",
    "edition": r"(?:numero |mencion )?(?:edicion|edicao|edition)",
    "imprint": r"(?:pie )?imprenta|imprint|datos publicacion|adresse bibliographique",
    "place": r"(?:lugar|ciudad|cidade|place|city|lieu|ville)(?: (?:publica|edi)\w*)?"
    r"|local (?:publica|edi)\w*",
    "publisher": r"editorial(?:es)?|editora|editor|publishers?|editeurs?",
    "year": r"(?:ano|anio|fecha|data|date|year|annee)(?: (?:publica|edi)\w*)?"
    r"|publication (?:date|year)",
    "extent": r"(?:numero )?pag(?:inas|es|inacion|ination|inacao)|extension|extent|colacion"
    r"|collation|(?:descripcion|descricao) fisica|physical description|description physique",
    "series": r"series?|coleccion|colecao|collection",
    "source": r"(?:(?:titulo|nombre|nome|titre) )?(?:revista|periodico|revue)|journal(?: title)?"
    r"|documento fuente|host(?: item)?",
    "isbn": r"isbn",
    "issn": r"issn",
    "language": r"(?:idiomas?|lenguas?|lingua|languages?|langues?)(?: (?:text|docum)\w*)?",
    "subject": r"(?:materias?|temas?|assuntos?|subjects?|sujets?|descrip?t(?:or|ores|ors|eurs?)?"
    r"|(?:palabras?|palavras?|mots?) (?:claves?|chaves?|cles?|clefs?)|key ?words?)(?: \w+){0,2}",
    "summary": r"resumen|resumo|resume|abstract|summary|sinopsis|sinopse",
    "note": r"(?:general )?(?:notas?|notes?)(?: (?:gener|gera|conte|biblio)\w*)?",
    "call_number": r"sign(?:atura)?(?: topograf\w*)?|call number|shelf ?mark|cote|cota"
    r"|numero chamada|ubicacion fisica|clasificacion",
    "inventory": r"(?:(?:numero|nro|num|no) )?(?:inventarios?|inventaire|tombo)"
    r"|(?:inventory|accession)(?: number| no)?",
    "url": r"url|www|enlace|link|lien|(?:direccion|pagina|sitio) (?:web|electronica)",
}
_PATTERNS = {role: re.compile(f"(?:{pattern}){_LEVEL}") for role, pattern in _NAMES.items()}


def is_private_name(name: str) -> bool:
    return bool(_PRIVATE.search(" ".join(words(name))))


def role_named(name: str) -> str:
    """A role, "imprint" for a field that holds place, publisher and year, or blank."""
    if is_private_name(name):
        return ""
    phrase = " ".join(word for word in words(name) if not _FILLERS.fullmatch(word))
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(phrase)), "")
