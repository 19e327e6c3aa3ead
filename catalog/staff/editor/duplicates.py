"""Records that may already describe the document being catalogued."""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog.models import CatalogRecord, Organisation
from catalog.records.description import Description
from catalog.records.identifiers import find_issn, isbn_key
from catalog.records.text import folded_phrase, words_keeping_enye
from catalog.search.query.tree import Identifier, LikeTitle, Node, Or, Phrase
from catalog.search.records import RecordSearch, search_records
from catalog.search.titles import TitleSearch, search_titles
from catalog.titles.hits import load_hits

_CANDIDATES = 20
_SHOWN = 3
_MOST_TERMS = 30


@dataclass(frozen=True, slots=True)
class Lookalike:
    record_id: int
    description: Description
    has_same_number: bool
    libraries: Sequence[Organisation] = ()  # none for one of the library's own records


def find_lookalikes(library: Organisation, typed: Description) -> list[Lookalike]:
    """The library's own first, then the network's public titles; in each, by number first."""
    own: dict[int, CatalogRecord] = {}
    title_ids: list[int] = []
    for query in _queries(typed):
        ids = search_records(RecordSearch([library.pk], query), limit=_CANDIDATES).ids
        own |= CatalogRecord.objects.live().filter(library=library).in_bulk(ids)
        title_ids += search_titles(TitleSearch(query, limit=_CANDIDATES, facets=())).title_ids
    here = [(row.pk, row.description, ()) for row in own.values()]
    elsewhere = [
        (hit.record_id, hit.description, hit.libraries)
        for hit in load_hits(list(dict.fromkeys(title_ids)))
        if library not in hit.libraries
    ]
    return [*_alike(typed, here), *_alike(typed, elsewhere)]


def _queries(typed: Description) -> list[Node]:
    numbers = tuple(map(Identifier, sorted(_numbers(typed))[:_MOST_TERMS]))
    words = tuple(words_keeping_enye(typed.title_proper)[:_MOST_TERMS])
    by_number: list[Node] = [Or(numbers)] if numbers else []
    return [*by_number, LikeTitle(Phrase(words, "title"), words)] if words else by_number


def _numbers(description: Description) -> set[str]:
    issns = description.issns if description.material == "serial" else ()
    return {*map(isbn_key, description.isbns), *map(find_issn, issns)} - {""}


def _alike(
    typed: Description, candidates: Sequence[tuple[int, Description, Sequence[Organisation]]]
) -> list[Lookalike]:
    numbers, title = _numbers(typed), folded_phrase(typed.title_proper)
    found = [
        Lookalike(record_id, description, bool(numbers & _numbers(description)), libraries)
        for record_id, description, libraries in candidates
    ]
    alike = [
        each
        for each in found
        if each.has_same_number or (title and title == folded_phrase(each.description.title_proper))
    ]
    return sorted(alike, key=lambda each: not each.has_same_number)[:_SHOWN]
