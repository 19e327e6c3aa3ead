"""The public search: titles, by any visible member's public text."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from django.db.models import Min
from tantivy import Query

from catalog.models import CatalogRecord, Organisation
from catalog.records.text import folded_phrase, words
from catalog.search.facets.counting import count_facets, count_headings_with
from catalog.search.facets.definitions import (
    FACETS,
    FacetValue,
    Filter,
    filter_queries,
    filter_term,
    label_facets,
)
from catalog.search.index.indexer import current_snapshot
from catalog.search.index.schema import HEADING_FACETS, facet_field
from catalog.search.index.store import Snapshot
from catalog.search.isis.postfilter import settled_query
from catalog.search.paging import Page, Sort, check_depth, every_id, fetch_page
from catalog.search.query.compiler import Compiler
from catalog.search.query.tree import Everything, Node
from catalog.search.references import with_referred

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class TitleSearch:
    query: Node = field(default_factory=Everything)
    within: Organisation | None = None
    filters: Sequence[Filter] = ()
    sort: Sort = "relevance"
    offset: int = 0
    limit: int = 20
    facets: Sequence[str] = tuple(FACETS)
    facet_size: int = 20  # of authors, subjects, series and publishers


@dataclass(frozen=True, slots=True)
class Found:
    total: int
    title_ids: list[int]
    facets: dict[str, list[FacetValue]]


def search_titles(search: TitleSearch) -> Found:
    check_depth(search.offset, search.limit)
    query = title_query(search)
    snapshot = current_snapshot()

    def once(key: tuple[Hashable, ...], compute: Callable[[], T]) -> T:
        """Home pages go over everything, and get the same answer until the index changes."""
        if search.query != Everything() or search.filters:
            return compute()
        return snapshot.remembered((*key, search.within and search.within.pk), compute)

    page = once(
        ("page", search.sort, search.offset, search.limit), lambda: _page(snapshot, search, query)
    )
    searcher, names, size = snapshot.searchers["titles"], search.facets, search.facet_size
    counts = once(
        ("counts", *names, size), lambda: count_facets(searcher, query, names, size, page.total)
    )
    return Found(page.total, list(page.ids), label_facets(snapshot, counts))


def title_query(search: TitleSearch) -> Query:
    required, excluded = filter_queries(search.filters)
    compiler = Compiler("titles", _chosen_libraries(search))
    required += held_in(search.within)
    query = settled_query("titles", compiler, search.query, required, excluded)
    return with_referred(query, search.query, compiler, required, excluded)


def held_in(within: Organisation | None) -> list[Query]:
    """The requirement, if any, that limits a query to this library or district."""
    if within is None or within.kind == Organisation.Kind.NETWORK:
        return []
    return [Compiler("titles").any_of(facet_field(within.kind), [within.pk])]


def facet_values(search: TitleSearch, facet: str, containing: str, limit: int) -> list[FacetValue]:
    """The commonest values of one facet among the hits, of those whose label has this text."""
    snapshot, query = current_snapshot(), title_query(search)
    searcher, typed = snapshot.searchers["titles"], words(containing)[:5]
    if facet in HEADING_FACETS and typed:
        counts = count_headings_with(searcher, query, facet, limit, typed)
        return label_facets(snapshot, counts)[facet]
    values = label_facets(snapshot, count_facets(searcher, query, [facet], limit))[facet]
    wanted = folded_phrase(containing)
    return [each for each in values if wanted in folded_phrase(each.label)][:limit]


def _chosen_libraries(search: TitleSearch) -> list[int]:
    if search.within and search.within.is_library:
        return [search.within.pk]
    chosen = [each for each in search.filters if each.facet == "library" and not each.excluded]
    return [int(filter_term(each)) for each in chosen]


def _page(snapshot: Snapshot, search: TitleSearch, query: Query) -> Page:
    searcher, sort = snapshot.searchers["titles"], search.sort
    if sort == "relevance" and search.query == Everything():
        sort = "newest"
    if sort == "call_number" and len(libraries := _chosen_libraries(search)) == 1:
        # A title's place in the index is that of one library; this one has its own shelves.
        ids = _in_shelf_order(every_id(searcher, query), libraries[0])
        return Page(len(ids), ids[search.offset : search.offset + search.limit])
    return fetch_page(searcher, query, sort, search.offset, search.limit)


def _in_shelf_order(title_ids: list[int], library_id: int) -> list[int]:
    shelved = CatalogRecord.objects.public().filter(library_id=library_id, title_id__in=title_ids)
    keys = dict(shelved.exclude(shelf_key="").values_list("title_id").annotate(Min("shelf_key")))
    return sorted(title_ids, key=lambda each: (each not in keys, keys.get(each, "")))
