"""What every kind of citation needs to know that a description does not state outright."""

import re
from typing import NamedTuple

from catalog.records.description import Description, Name
from catalog.records.identifiers import find_isbn, find_issn
from catalog.records.text import fold
from opac.title.addresses import safe_address

_AUTHOR_ROLE = re.compile(r"$|(?:co-?)?aut")
_EDITOR_ROLE = re.compile(r"(?:eds?|edit\w*|edt|comps?|compil\w*|coord\w*|dir|direct\w*)\b")
_PAGES = re.compile(r"\bp[pá]?g?s?\.? ?([0-9]+)(?: ?[-–] ?([0-9]+))?")
# A serial may have a "place : publisher" too, but only it has numbering or a date in brackets.
_ISSUE = re.compile(r"\b(?:vol|v|no|nro|n|ano)\b\.? ?[0-9]|\([^()]{0,30}[0-9]{4}")
_AREA = ". -- "


class Credits(NamedTuple):
    authors: list[Name]
    editors: list[Name]
    others: list[Name]  # translators, illustrators and the like


class Host(NamedTuple):
    """The book or serial that an article is in."""

    title: str
    details: str
    is_book: bool
    pages: tuple[str, ...]  # the first and, if given, the last


def credits_of(description: Description) -> Credits:
    found = Credits([], [], [])
    for name in description.authors:
        role = fold(name.role)
        if _EDITOR_ROLE.match(role):
            found.editors.append(name)
        elif _AUTHOR_ROLE.match(role) or name is description.main_author:
            found.authors.append(name)
        else:
            found.others.append(name)
    # A sponsor or a conference that is traced beside people did not write the work.
    if people := [each for each in found.authors if each.kind == "person"]:
        found.authors[:] = [n for n in found.authors if n in people or n is description.main_author]
    return found


def host_of(description: Description) -> Host | None:
    if not description.source:
        return None
    title, *areas = description.source.split(_AREA)
    details = ", ".join(areas)
    pages = _PAGES.search(details)
    is_book = " : " in details and not _ISSUE.search(fold(details))
    return Host(title, details, is_book, tuple(filter(None, pages.groups())) if pages else ())


def kind_of(description: Description) -> str:
    """The material, with articles told apart from chapters."""
    host = host_of(description)
    if host and description.material in ("article", "book"):
        return "chapter" if host.is_book else "article"
    return description.material


def cited_title(description: Description) -> str:
    return one_line(description.title).replace(" : ", ": ").replace(" ; ", "; ")


def isbns_of(description: Description) -> list[str]:
    return list(filter(None, map(find_isbn, description.isbns)))


def issns_of(description: Description) -> list[str]:
    return list(filter(None, map(find_issn, description.issns)))


def addresses_of(description: Description) -> list[str]:
    return list(filter(None, (safe_address(each.address) for each in description.resources)))


def first(texts: list[str]) -> str:
    return texts[0] if texts else ""


def one_line(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", text).split())
