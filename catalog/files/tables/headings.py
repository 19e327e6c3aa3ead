"""What a column holds, by its heading."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain

from rapidfuzz import fuzz, process

from catalog.files.tables.heading_words import OFTEN_MISTYPED, PERSONAL, SURE, VAGUE
from catalog.records.problems import gettext_noop
from catalog.records.text import fold, words

BOOK_ROLES = {
    "title": gettext_noop("Title"),
    "subtitle": gettext_noop("Subtitle"),
    "author": gettext_noop("Author"),
    "surname": gettext_noop("Author's surname"),
    "forename": gettext_noop("Author's forename"),
    "corporate_author": gettext_noop("Corporate author"),
    "contributor": gettext_noop("Other authors"),
    "responsibility": gettext_noop("Statement of responsibility"),
    "edition": gettext_noop("Edition"),
    "place": gettext_noop("Place of publication"),
    "publisher": gettext_noop("Publisher"),
    "year": gettext_noop("Year"),
    "imprint": gettext_noop("Place, publisher and year together"),
    "extent": gettext_noop("Pages or extent"),
    "series": gettext_noop("Series"),
    "source": gettext_noop("Published in"),
    "isbn": gettext_noop("ISBN"),
    "issn": gettext_noop("ISSN"),
    "language": gettext_noop("Language"),
    "material": gettext_noop("Kind of material"),
    "subject": gettext_noop("Subject"),
    "audience": gettext_noop("Age or level of its readers"),
    "grade": gettext_noop("School grade"),
    "summary": gettext_noop("Summary"),
    "note": gettext_noop("Note"),
    "url": gettext_noop("Web address"),
    "classification": gettext_noop("Classification"),
    "control_number": gettext_noop("Control number"),
}
COPY_ROLES = {
    "inventory": gettext_noop("Inventory number"),
    "last_inventory": gettext_noop("Last inventory number of a run"),
    "quantity": gettext_noop("Number of copies"),
    "barcode": gettext_noop("Barcode"),
    "call_number": gettext_noop("Call number"),
    "shelf_code": gettext_noop("Call number that is also the inventory number"),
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
    "copy_detail": gettext_noop("Another detail of the copy"),
    "export_id": gettext_noop("Identifier in an export from Fichero"),
}
# Nothing in these columns is stored.
PERSON_ROLES = {
    "person": gettext_noop("About a person"),
    "borrower": gettext_noop("Who has the copy on loan"),
}
COLUMN_ROLES = BOOK_ROLES | COPY_ROLES | PERSON_ROLES

_FILLERS = re.compile(
    r"de|del|dels|el|la|los|las|en|y|of|the|da|do|das|dos|els|les|[a-mo-z]|es|[0-9]+"
)
_LONGEST = 80
# "Prestado" alone is a column of yes and no.
_LENT_TO = re.compile(r"(?:em)?presta(?:d[oa]|t) (?:a|ao|al|para|por)\b")


def _any_of(patterns: Mapping[str, str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{name}>{each})" for name, each in patterns.items()))


_SURE, _VAGUE, _PERSONAL = map(_any_of, (SURE, VAGUE, PERSONAL))


def role_of(heading: str) -> str:
    """Blank when the heading says nothing sure."""
    return "" if personal_sign(heading) == "borrower" else _match(_SURE, _phrase(heading))


def vague_role_of(heading: str) -> str:
    return _match(_VAGUE, _phrase(heading))


def personal_sign(heading: str) -> str:
    """A key of PERSONAL, if the whole heading is one of its words."""
    sign = _match(_PERSONAL, _phrase(heading))
    is_yes_or_no = sign == "borrower" and _match(_SURE, _phrase(heading))
    return "" if is_yes_or_no and not _LENT_TO.match(fold(heading)) else sign


def is_known(heading: str) -> bool:
    phrase = _phrase(heading)
    return any(each.fullmatch(phrase) for each in (_SURE, _VAGUE, _PERSONAL))


def likely_role_of(heading: str) -> str:
    """From a part of a long heading, or from one that is mistyped, glued or broken in two."""
    parts = _phrase(heading).split()
    near = (
        process.extractOne(each, OFTEN_MISTYPED, score_cutoff=83, scorer=fuzz.ratio)
        for each in parts
    )
    phrases = chain(
        ["".join(parts)],
        _runs(parts),
        (" ".join(pair) for pair in _halves(parts[0])) if len(parts) == 1 else (),
        (each[0] for each in near if each),
    )
    sure = next(filter(None, (_match(_SURE, each) for each in phrases)), "")
    return sure or next(filter(None, (_match(_VAGUE, each) for each in _runs(parts))), "")


def likely_personal_sign(heading: str) -> str:
    """As "Nombre del alumno" and "Teléfono de contacto" have."""
    signs = (_match(_PERSONAL, each) for each in _runs(_phrase(heading).split()))
    return personal_sign(heading) or next(
        (each for each in signs if each in ("identity", "person", "borrower", "loan")), ""
    )


def unglued(heading: str) -> tuple[str, str] | None:
    """Two headings that a PDF converter ran together, such as "CANTIDADEDITORIAL"."""
    if len(heading) >= _LONGEST or is_known(heading):
        return None
    pairs = ((one.strip(), other.strip()) for one, other in _halves(heading))
    return next((pair for pair in pairs if all(map(is_known, pair))), None)


def _halves(text: str) -> Iterator[tuple[str, str]]:
    return ((text[:at], text[at:]) for at in range(len(text) - 3, 1, -1))


def _runs(parts: list[str]) -> Iterator[str]:
    """The first words of a heading say most, and the longer run is the more exact."""
    for start in range(len(parts)):
        for end in range(min(len(parts), start + 3), start, -1):
            yield " ".join(parts[start:end])


def _match(patterns: re.Pattern[str], phrase: str) -> str:
    return (found.lastgroup or "") if (found := patterns.fullmatch(phrase)) else ""


@lru_cache(maxsize=4096)
def _phrase(heading: str) -> str:
    if len(heading) >= _LONGEST:
        return ""
    # "I.S.B.N." is one word, and a remark in brackets is not part of the name.
    heading = re.sub(r"(?<=\b\w)\.(?=\w\b)", "", re.sub(r"(?<=.)\(.*?\)", " ", heading))
    kept = (word for word in words(heading.replace("#", " n ")) if not _FILLERS.fullmatch(word))
    return " ".join(kept)
