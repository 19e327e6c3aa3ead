"""What typists and spreadsheet programs do to a value."""

import re

from catalog.formats.spreadsheet.choices import MASK
from catalog.records.identifiers import is_valid_isbn
from catalog.records.text import fold

is_ditto = re.compile(
    r"""(?:["“”„〃»] ?){1,6}|''|´´|,,|-"-|ditto|(?:el |lo |o )(?:mismo|mesmo)"""
    r"|(?:[ií]dem|ib[ií]dem|[ií]d\.|igual(?= (?:que|al?) ))\.?"
    r"(?: (?:que|al?|el|la|ao|de))*(?: (?:anterior|ant\.?|arriba|acima|t[ií]tulo|autor))?",
    re.IGNORECASE,
).fullmatch
_NOTHING = re.compile(
    r"[-–—?*._/ ]+|x+|\[?s[/.] ?[acdefiln]\.?\]?|#?n/[acd]|null|nan|none|ninguno|unknown"
    r"|desconocid[oa]"
    r"|(?:no|nao) (?:tiene|figura|consta|posee|tem|indica|hay|aplica|informado|especificado)"
    r"|(?:sin|sem|sense|no) (?:datos?|data|autora?|isbn|numero|n[°o]?|ano|any|fecha|edicion|edicao"
    r"|editorial|editora|lugar|coleccion|serie|codigo|informacion|especificar|signatura|clasificar"
    r"|inventari[oa]r?|author|date|year|publisher)\.?"
)
_WHOLE_NUMBER = re.compile(r"([0-9]+)[.,]00?")
_GROUPED = re.compile(r"(?<![0-9.,])([1-9][0-9]{0,2})\.([0-9]{3})(?![0-9.,])")
_IMPRINT = re.compile(
    r"(?:(?P<place>[^:]{2,60}?) ?: ?)?(?P<publisher>[^:]*?)[,. ]*"
    r"(?:(?<![0-9])[(\[]?c?(?P<year>1[5-9][0-9]{2}|20[0-9]{2})\??[)\]]?(?:[,.].{0,100})?)?"
)
_YES = re.compile(
    r"s[ií]m?|s|yes|y|x|true|verdadero|✓|-?[1-9]|[0-9]{4}-[0-9]{2}-[0-9]{2}", re.IGNORECASE
)
_NO = re.compile(r"n[aã]?o?|false|falso|0|0000-00-00", re.IGNORECASE)


def is_placeholder(cell: str) -> bool:
    return len(cell) < 30 and (cell == MASK or bool(_NOTHING.fullmatch(fold(cell))))


def whole_number(cell: str) -> str:
    return found[1] if (found := _WHOLE_NUMBER.fullmatch(cell)) else cell


def without_thousands(cell: str) -> str:
    return _GROUPED.sub(r"\1\2", cell)


def yes_or_no(cell: str) -> bool | None:
    return True if _YES.fullmatch(cell) else False if _NO.fullmatch(cell) else None


def isbns_in(cell: str) -> list[str]:
    """Mends one that a spreadsheet took for a number. What is no ISBN stays as it was typed."""
    digits = re.sub("[., ]", "", whole_number(cell))
    if digits.isascii() and digits.isdecimal():
        if len(digits) == 13 and digits.startswith(("978", "979")):
            return [digits]
        if 7 <= len(digits) <= 10 and is_valid_isbn(digits.zfill(10)):
            return [digits.zfill(10)]
    parts = [each.strip(" []") for each in re.split(r"[;|\n]|, ?(?=[0-9])| / ", cell)]
    return parts if len(parts) < 20 and all(map(is_valid_isbn, parts)) else [cell]


def imprint_parts(cell: str) -> dict[str, str]:
    """From "Lima : Peisa, 1999" or "Peisa (1999), Paperback"."""
    found = _IMPRINT.fullmatch(cell.replace("\n", " ")) if len(cell) < 300 else None
    parts = found.groupdict() if found else {"publisher": cell}
    return {role: text.strip() for role, text in parts.items() if text}
