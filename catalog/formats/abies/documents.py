"""An AbiesWeb document as a MARC 21 record."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.common.marc_areas import add_body, add_person, add_subject
from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.marc21.copies import write_copies
from catalog.records.copy import Copy
from catalog.records.filing import skip_article
from catalog.records.languages import marc_language
from catalog.records.record import Record
from catalog.records.text import folded_phrase

PRIVATE_TAG = "990"
# Leader/06 and 07, by the start of the name of a kind of document. Any other is an object.
_KINDS = {
    r"libro|monograf|manuscrito|$": "am",
    "articulo": "ab",
    "publicacion|revista|seriada": "as",
    r"audio$|(?:registro|grabacion) ?sonor|disco|casete": "im",
    "video|pelicula|dvd|diapositiva|audiovisual": "gm",
    "recurso|archivo|cd ?rom": "mm",
    "(?:material ?)?(?:cartograf|mapa)": "em",
    "(?:material ?)?grafico|lamina": "km",
    "partitura|musica impresa": "cm",
}
# The element, and the tag and subfield of a field for each of its texts.
_PLAIN = (
    ("Edicion", "250", "a"),
    ("DepositoLegal", "017", "a"),
    ("CDU", "080", "a"),
    ("Notas", "500", "a"),
    ("Sinopsis", "520", "a"),
    ("AplicacionPedagogica", "521", "a"),
    ("Periodicidad", "310", "a"),
    ("Escala", "255", "a"),
    ("URL", "856", "u"),
)
_ROLES = {
    abbreviation: role
    for role, abbreviations in {
        "": "aut,autor,otr,otra",
        "ilustrador": "il,ilus,dib",
        "traductor": "trad,tr",
        "editor": "ed,ed lit,ed mus,red",
        "adaptador": "adapt,adap",
        "prologuista": "pr,prol,int y not,introd",
        "colaborador": "col,colab",
        "director": "dir",
        "coordinador": "coord",
        "compilador": "comp,rec,sel",
        "fotógrafo": "fot",
        "intérprete": "int",
        "anotador": "anot",
    }.items()
    for abbreviation in abbreviations.split(",")
}
_NO_AUTHOR = re.compile(
    "anonim[oa]|aa ?vv|vv ?aa|a a v v|v v a a|varios(?: autores)?|autores varios|sin autor|"
)
# Schools also use FechaEdicion for other things, such as "Registro 2022".
_DATE = re.compile(
    r"\[?(?:(?:d\. ?l|cop|imp|ca?)\.? ?)?(?:1[0-9]|20)[0-9]{2}(?:-[0-9]{0,4})?\??\]?\.?", re.I
)


class Related(NamedTuple):
    """A row of one of the file's tables, such as an author, with its role in a document."""

    kind: str
    texts: Mapping[str, str]
    role: str

    @property
    def text(self) -> str:
        named = (self.texts.get(each) for each in ("Nombre", self.kind, "Codigo"))
        return next(filter(None, (*named, *self.texts.values())), "")


@dataclass(slots=True)
class Document:
    id: str
    kind: str
    values: dict[str, list[str]]
    related: list[Related]

    def take(self, *names: str) -> list[str]:
        """What is never taken is kept in private."""
        linked = [each.text for each in self.related if each.kind in names and each.kind != "Autor"]
        own = [text for name in names for text in self.values.pop(name, ())]
        return list(dict.fromkeys(own + linked))

    def take_if(self, name: str, is_understood: re.Pattern[str]) -> list[str]:
        texts = self.values.pop(name, [])
        self.values[name] = [each for each in texts if not is_understood.fullmatch(each)]
        return [each for each in texts if is_understood.fullmatch(each)]


def to_marc(document: Document, copies: Sequence[Copy]) -> Record:
    named = folded_phrase(document.kind)
    marc = MarcBuilder(
        *next((kind for said, kind in _KINDS.items() if re.match(said, named)), "rm")
    )
    marc.control("001", document.id)
    typed = document.take_if("Lengua", re.compile(r"\D{2,}"))
    marc.languages(typed)
    if titles := document.take("Titulo"):
        language = next(filter(None, map(marc_language, typed)), "spa")
        title = skip_article(titles[0], language)
        has_article = any(map(str.isalnum, title.shown[: title.nonfiling]))
        subtitle = " : ".join([*titles[1:], *document.take("RestoTitulo")])
        marc.title(
            title if has_article else title._replace(filed=title.shown),
            subtitle,
            " ; ".join(document.take("RestoPortada")),
        )
    _add_authors(marc, document)
    _add_publication(marc, document)
    for name, tag, code in _PLAIN:
        for text in document.take(name):
            marc.add(tag, "4 " if tag == "856" else "  ", (code, text))
    for term in document.take("Descriptor", "OtroDescriptor"):
        add_subject(marc, [term])
    for name, texts in document.values.items():
        for text in texts:
            marc.add(PRIVATE_TAG, "  ", ("t", name), ("a", text))
    return with_fields_in_order(marc.build(), write_copies(copies))


def _add_authors(marc: MarcBuilder, document: Document) -> None:
    """The document names them in order, and the table of links adds their roles."""
    authors = {
        folded_phrase(name): Related("Autor", {"Nombre": name}, "")
        for name in document.take("Autor")
    }
    roles: dict[str, list[str]] = {}
    for each in document.related:
        if each.kind == "Autor":
            key, role = folded_phrase(each.text), folded_phrase(each.role)
            authors[key] = each
            roles.setdefault(key, []).append(
                "" if role.isdecimal() else _ROLES.get(role, each.role)
            )
    has_main_entry = False
    for key, author in authors.items():
        if _NO_AUTHOR.fullmatch(key):
            continue
        is_author = "" in roles.get(key, [""])
        role = "" if is_author else ", ".join(dict.fromkeys(roles[key]))
        block = "1" if is_author and not has_main_entry else "7"
        has_main_entry |= is_author
        if folded_phrase(author.texts.get("TipoAutor", "")).startswith(
            ("entidad", "congreso", "instituc")
        ):
            add_body(marc, f"{block}10", author.text, role)
        else:
            add_person(marc, f"{block}00", author.text, author.texts.get("FechaAsociada", ""), role)


def _add_publication(marc: MarcBuilder, document: Document) -> None:
    dates = document.take("FechaPublicacion") or document.take_if("FechaEdicion", _DATE)
    publishers = document.take("Editorial") or document.take("Fabricante")
    marc.imprint((document.take("LugarPublicacion"), publishers, next(iter(dates), "").rstrip(".")))
    numbers = {re.sub(r"\W", "", each): each for each in reversed(document.take("ISBN", "ISBN2"))}
    for number in reversed(numbers.values()):
        marc.isbn(number)
    for number in document.take("ISSN"):
        marc.issn(number)
    parts = zip(
        ("", " :", " ;", " +"),
        "abce",
        ("Extension", "CaracteristicasFisicas", "Dimensiones", "MaterialComplementario"),
        strict=True,
    )
    marc.add_punctuated(
        "300", "  ", *((mark, code, ", ".join(document.take(name))) for mark, code, name in parts)
    )
    for at, series in enumerate(document.take("Coleccion", "Serie")):
        number = "" if at else ", ".join(document.take("NumeroSerie"))
        marc.add_punctuated("490", "0 ", ("", "a", series), (" ;", "v", number))
