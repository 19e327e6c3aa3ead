"""The headings of an organisation's records, published or not, each spelling on its own."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from catalog.models import CatalogRecord, Organisation
from catalog.records.description import SUBDIVISION
from catalog.records.text import folded_phrase, sort_key
from catalog.revising.variants import likely_variants
from catalog.search.index.indexer import last_change

_LISTS = {"person": ("authors", "hidden_authors"), "body": ("authors",), "subject": ("subjects",)}


class Heading(NamedTuple):
    text: str
    records: int
    folded: str


def headings_in(organisation: Organisation, kind: str) -> list[Heading]:
    """In alphabetical order. It is remembered until a record changes."""
    return _headings(_libraries(organisation), kind, last_change())


def variants_in(organisation: Organisation, kind: str) -> list[list[Heading]]:
    """The most used first, among the groups and within each."""
    return _variants(_libraries(organisation), kind, last_change())


def records_with(organisation: Organisation, kind: str, headings: Sequence[str]) -> list[int]:
    """A name is also found where it is a subject."""
    wanted, found = set(headings), []
    records = CatalogRecord.objects.live().filter(library_id__any=_libraries(organisation))
    for id_, _, (authors, hidden, subjects) in records.described_lists(
        *_LISTS["person"], "subjects"
    ):
        names = _listed(kind, authors) | set(hidden) if kind != "subject" else set()
        if wanted & (names | _listed("subject", subjects)):
            found.append(id_)
    return sorted(found)


def _listed(kind: str, values: list[Any], hidden: Sequence[str] = ()) -> set[str]:
    if kind == "subject":
        # A subdivided subject also counts under each of its beginnings.
        split = [each.split(SUBDIVISION) for each in values]
        return {SUBDIVISION.join(parts[: at + 1]) for parts in split for at in range(len(parts))}
    names = {name for name, its_kind, *_ in values if (its_kind == "person") == (kind == "person")}
    # The authors of a book's parts have no kind; an inverted name is a person's.
    return names.union(each for each in hidden if "," in each)


def _libraries(organisation: Organisation) -> tuple[int, ...]:
    return tuple(organisation.libraries().order_by("id").values_list("id", flat=True))


@lru_cache(maxsize=6)
def _headings(libraries: tuple[int, ...], kind: str, _as_of: int) -> list[Heading]:
    records = CatalogRecord.objects.live().filter(library_id__any=libraries)
    uses = Counter(
        text
        for _, _, lists in records.described_lists(*_LISTS[kind])
        for text in _listed(kind, *lists)
    )
    found = (Heading(text, count, folded_phrase(text)) for text, count in uses.items())
    return sorted(found, key=lambda each: (sort_key(each.text), each.text))


@lru_cache(maxsize=6)
def _variants(libraries: tuple[int, ...], kind: str, as_of: int) -> list[list[Heading]]:
    headings = sorted(_headings(libraries, kind, as_of), key=lambda h: (-h.records, -len(h.text)))
    groups = likely_variants([each.text for each in headings], are_people=kind == "person")
    return [[headings[place] for place in group] for group in groups]
