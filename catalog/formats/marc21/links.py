"""Linking entries, 760 to 787."""

import re
from collections.abc import Iterable

from catalog.records.describe import relation_kind
from catalog.records.identifiers import find_issn
from catalog.records.links import Link, LinkKind
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record
from catalog.records.text import words

# 786 is left out: it credits a data source, which is not another record.
_KINDS_BY_TAG = {"773": LinkKind.HOST, "774": LinkKind.CHILD}
_TAGS = frozenset(map(str, (760, 762, 765, 767, 770, 772, 773, 774, 775, 776, 777, 780, 785, 787)))
_CONTROL_NUMBER = re.compile(r"(?:\(([^)]*)\))?(.*)", re.DOTALL)
_TITLE_TAGS = ("245", "130", "240", "210", "222", "246", "247")
_SHARED_WORDS = 0.6


def links(record: Record) -> list[Link]:
    found = []
    for field in record.fields:
        if field.tag not in _TAGS:
            continue
        kind = _KINDS_BY_TAG.get(field.tag) or relation_kind(field)
        label = trimmed(field.first("t") or field.first("s"))
        if number := _own_number(field, record.value("003").strip()):
            found.append(Link(kind, "control_number", number, field.tag, label))
        elif issn := find_issn(field.first("x")):
            found.append(Link(kind, "issn", issn, field.tag, label))
    return found


def is_plausible_link(link: Link, target: Record) -> bool:
    """Whether the title in the link, if it gives one, is one of the target's."""
    titles = (" ".join(field.all("a", "b", "n", "p")) for field in target.all(*_TITLE_TAGS))
    return is_one_of(link.label, titles)


def is_one_of(cited_title: str, titles: Iterable[str]) -> bool:
    cited = _telling_words(cited_title)
    return not cited or any(_agree(cited, _telling_words(title)) for title in titles)


def _own_number(field: Field, agency: str) -> str:
    """The first $w in this catalogue's numbering; `(OCoLC)123` is not our record 123."""
    for typed in field.all("w"):
        found = _CONTROL_NUMBER.fullmatch(typed)
        if found and (found[1] or agency).strip().casefold() == agency.casefold():
            return found[2].strip()
    return ""


def _telling_words(title: str) -> set[str]:
    """Stems short enough to match an abbreviated title, without qualifiers and small words."""
    every = words(title.partition(" (")[0])
    return {word[:3] for word in every if len(word) > 2} or set(every)


def _agree(one: set[str], other: set[str]) -> bool:
    return bool(other) and len(one & other) >= _SHARED_WORDS * min(len(one), len(other))
