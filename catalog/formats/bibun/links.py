"""Relations between serials (18, 19, 57, 58, 787), and from a child record to its book."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from catalog.formats.bibun.reading import access_number, parent_number
from catalog.records.identifiers import find_issn, is_valid_issn
from catalog.records.links import Link, LinkKind
from catalog.records.record import Field, Record
from catalog.records.text import words


class Meaning(NamedTuple):
    kind: LinkKind
    marc_tag: str
    marc_type: str  # the second indicator
    label: str


@dataclass(slots=True)
class Relation:
    tag: str
    meaning: Meaning
    phrase: str = ""
    language: str = ""
    title: str = ""
    identifier: str = ""
    number: str = ""


_RELATED = Meaning(LinkKind.RELATED, "787", "8", "Relacionada con")
_OTHER_MEDIUM = Meaning(LinkKind.OTHER_MEDIUM, "776", "8", "En otro soporte")
# By the stem of the phrase: what it means towards an earlier or larger serial, and a later or
# included one.
_MEANINGS = {
    "cont": (
        Meaning(LinkKind.CONTINUES, "780", "0", "Continuación de"),
        Meaning(LinkKind.CONTINUED_BY, "785", "0", "Continuada por"),
    ),
    "cont par": (
        Meaning(LinkKind.CONTINUES, "780", "1", "Continuación parcial de"),
        Meaning(LinkKind.CONTINUED_BY, "785", "1", "Continuada en parte por"),
    ),
    "abs": (
        Meaning(LinkKind.ABSORBED, "780", "5", "Absorbió a"),
        Meaning(LinkKind.ABSORBED_BY, "785", "4", "Absorbida por"),
    ),
    "abs par": (
        Meaning(LinkKind.ABSORBED, "780", "6", "Absorbió en parte a"),
        Meaning(LinkKind.ABSORBED_BY, "785", "5", "Absorbida en parte por"),
    ),
    "fus": (
        Meaning(LinkKind.MERGER_OF, "780", "4", "Fusión de"),
        Meaning(LinkKind.MERGED_INTO, "785", "7", "Fusionada en"),
    ),
    "subdiv": (
        Meaning(LinkKind.SPLIT_FROM, "780", "7", "Subdivisión de"),
        Meaning(LinkKind.SPLIT_INTO, "785", "6", "Subdividida en"),
    ),
    "supl": (
        Meaning(LinkKind.SUPPLEMENT_TO, "772", "0", "Suplemento de"),
        Meaning(LinkKind.SUPPLEMENT, "770", " ", "Tiene como suplemento"),
    ),
    "subser": (
        Meaning(LinkKind.RELATED, "760", " ", "Subserie de"),
        Meaning(LinkKind.RELATED, "762", " ", "Tiene como subserie"),
    ),
    "relac": (_RELATED, _RELATED),
    "edic": (_OTHER_MEDIUM, _OTHER_MEDIUM),
}
_MEANINGS["incorp"] = _MEANINGS["abs"]
_DEFAULT_STEMS = {"018": "supl", "019": "supl", "057": "cont", "058": "cont", "787": "edic"}
_FORWARD_WORDS = {"p", "por", "c", "como", "en", "tiene"}

RELATION_TAGS = tuple(_DEFAULT_STEMS)


def links(record: Record) -> list[Link]:
    """By access number where there is one, otherwise by ISSN."""
    found = [link for relation in relations(record) if (link := _link(relation))]
    if parent := parent_number(record):
        found.append(Link(LinkKind.OWNER, "control_number", parent, "005"))
    return list(dict.fromkeys(found))


def is_plausible(record: Record, link: Link, target: Record) -> bool:
    """An access number may be that of another base, which a different ISSN gives away."""
    if link.kind == LinkKind.OWNER:
        return not parent_number(target)
    cited = [each.identifier for each in relations(record) if _link(each) == link]
    issns = {find_issn(each) for each in cited if is_valid_issn(each)}
    own = target.text("015")
    return not issns or not is_valid_issn(own) or find_issn(own) in issns


def relations(record: Record) -> list[Relation]:
    return [each for field in record.all(*RELATION_TAGS) for each in _relations_in(field)]


def _link(relation: Relation) -> Link | None:
    kind, label = relation.meaning.kind, relation.meaning.label
    if relation.meaning is _OTHER_MEDIUM:
        label = relation.phrase or label
    if relation.number:
        return Link(kind, "control_number", access_number(relation.number), relation.tag, label)
    issn = find_issn(relation.identifier)
    return Link(kind, "issn", issn, relation.tag, label) if issn else None


def _relations_in(field: Field) -> Iterator[Relation]:
    """A merger or a split often lists all its titles in one field: ^r^t^i^t^i."""
    subfields = [(code, text.strip()) for code, text in field.subfields if text.strip()]
    phrase = field.first("r")
    if not phrase and len(subfields) > 1 and _is_only_a_phrase(subfields[0][1]):
        phrase = subfields.pop(0)[1]
    meaning = _meaning(field.tag, phrase)
    values: dict[str, str] = {}
    for code, text in subfields:
        name = {"l": "language", "t": "title", "": "title", "m": "number"}.get(code, "identifier")
        if code == "r":
            continue
        if name in values:
            yield Relation(field.tag, meaning, phrase, **values)
            values = {}
        values[name] = text
    if values:
        yield Relation(field.tag, meaning, phrase, **values)


def _is_only_a_phrase(text: str) -> bool:
    typed = words(text)
    return 1 < len(typed) <= 3 and bool(_stem(typed)) and typed[-1] in {"de", *_FORWARD_WORDS}


def _stem(typed: list[str]) -> str:
    return next((stem for word in typed for stem in _MEANINGS if word.startswith(stem)), "")


def _meaning(tag: str, phrase: str) -> Meaning:
    """The phrase decides, since cataloguers put relations in the wrong field; then the tag."""
    typed = words(phrase)
    stem = _stem(typed) or ("" if typed else _DEFAULT_STEMS[tag])
    if any(word.startswith("par") for word in typed) and f"{stem} par" in _MEANINGS:
        stem += " par"
    if not stem:
        return _RELATED
    backward, forward = _MEANINGS[stem]
    if typed[-1:] == ["de"]:
        return backward
    return forward if tag in ("018", "058") or _FORWARD_WORDS.intersection(typed) else backward
