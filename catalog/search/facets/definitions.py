"""Facets: the labels of their values, and the filters made from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import orjson
from tantivy import Query

from catalog.models.directory import directory
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.text import fold, heading_key
from catalog.search.facets.counting import Counts
from catalog.search.facets.table import DEFINITIONS, facets_of
from catalog.search.index.schema import HEADING_FACETS, facet_field, number_field
from catalog.search.index.store import Snapshot, served_schema
from catalog.search.index.terms import heading_number
from catalog.search.query.compiler import Compiler

FACETS = {name: each.label for name, each in DEFINITIONS.items()}
PLACE_FACETS = facets_of("place")
MOST_FILTERS = 20


# Not frozen, which would make it slower to build, hundreds of times a page.
@dataclass(slots=True)
class FacetValue:
    value: str
    label: str
    count: int


@dataclass(frozen=True, slots=True)
class Filter:
    facet: str
    value: str
    excluded: bool = False


def filter_queries(filters: Sequence[Filter]) -> tuple[list[Query], list[Query]]:
    """What hits must and must not match. Several values of one facet are alternatives."""
    if len(filters) > MOST_FILTERS:
        raise ProblemError.of(
            "too-many-filters",
            gettext_noop("A search may have at most %(limit)s filters."),
            limit=MOST_FILTERS,
        )
    terms: dict[tuple[str, bool], list[str | int]] = {}
    for each in filters:
        terms.setdefault((each.facet, each.excluded), []).append(filter_term(each))
    required: list[Query] = []
    excluded: list[Query] = []
    for (facet, is_excluded), values in terms.items():
        query = Compiler("titles").any_of(facet_field(facet), values)
        (excluded if is_excluded else required).append(query)
    return required, excluded


def filter_term(chosen: Filter) -> str | int:
    """The index term; one that matches nothing if the value names nothing."""
    value = chosen.value.replace("\0", "").strip()
    if chosen.facet in PLACE_FACETS:
        named = directory().named(value)
        return named.pk if named else 0
    if chosen.facet == "year":
        return int(value) if value.isdecimal() and len(value) <= 4 else 0
    return heading_key(value)


def label_facets(snapshot: Snapshot, counts: Counts) -> dict[str, list[FacetValue]]:
    """The commonest first, and equals in alphabetical order."""
    return {
        facet: sorted(_labelled(snapshot, facet, counted), key=lambda v: (-v.count, fold(v.label)))
        for facet, counted in counts.items()
    }


def _labelled(snapshot: Snapshot, facet: str, counted: list[tuple[Any, int]]) -> list[FacetValue]:
    if facet in HEADING_FACETS:
        headings = ((_numbered_heading(snapshot, facet, term), count) for term, count in counted)
        return [FacetValue(heading, heading, count) for heading, count in headings]
    if counted and facet in PLACE_FACETS:
        known = directory().by_id
        return [FacetValue(at.code, at.name, n) for term, n in counted if (at := known.get(term))]
    return [FacetValue(str(term), code_label(facet, str(term)), count) for term, count in counted]


def code_label(facet: str, value: str) -> str:
    return DEFINITIONS[facet].label_of(value) if facet in DEFINITIONS else value


def heading_label(snapshot: Snapshot, facet: str, key: str) -> str:
    return held_heading(snapshot, facet, key) or key


def held_heading(snapshot: Snapshot, facet: str, key: str) -> str:
    """As one of the titles that has it spells it; blank if none has."""
    return _numbered_heading(snapshot, facet, heading_number(key))


def _numbered_heading(snapshot: Snapshot, facet: str, number: int) -> str:
    def look_up() -> str:
        query = Query.term_query(served_schema("titles"), number_field(facet), number, "basic")
        spellings = (text for each in stored_headings(snapshot, query, 1) for text in each[facet])
        return next((each for each in spellings if heading_number(heading_key(each)) == number), "")

    return snapshot.remembered((facet, number), look_up)


def stored_headings(
    snapshot: Snapshot, query: Query, limit: int, *, by_holders: bool = False
) -> list[dict[str, list[str]]]:
    """Of the first hits: their "title" forms, main one first, and their headings by facet."""
    searcher = snapshot.searchers["titles"]
    hits = searcher.search(query, limit, False, "holders" if by_holders else None).hits
    return [orjson.loads(searcher.doc(address)["headings"][0]) for _, address in hits]
