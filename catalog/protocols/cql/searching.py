"""Answers a CQL statement from the index of titles."""

from collections.abc import Sequence

from tantivy import Order

from catalog.models import Organisation
from catalog.protocols.cql.diagnostics import Diagnostic, Fault
from catalog.protocols.cql.indexes import index_named
from catalog.protocols.cql.syntax import SortKey, Statement
from catalog.protocols.cql.translation import translate
from catalog.search.index.indexer import current_snapshot
from catalog.search.paging import Page, fetch_ordered, fetch_page
from catalog.search.query.compiler import Compiler, narrowed
from catalog.search.titles import held_in

_SORT_MODIFIERS = ("ascending", "descending", "ignorecase", "ignoreaccents")


def search_cql(statement: Statement, within: Organisation | None, offset: int, limit: int) -> Page:
    """The best matches first, unless the statement sorts them. Raises Diagnostic."""
    compiler = Compiler("titles", [within.pk] if within and within.is_library else [])
    query = narrowed(compiler.compile(translate(statement.query)), held_in(within))
    searcher = current_snapshot().searchers["titles"]
    if not statement.sort_keys:
        return fetch_page(searcher, query, "relevance", offset, limit)
    return fetch_ordered(searcher, query, *_order(statement.sort_keys), offset, limit)


def _order(keys: Sequence[SortKey]) -> tuple[str, Order]:
    if len(keys) > 1:
        raise Diagnostic(Fault.TOO_MANY_SORT_KEYS_TO_SORT, 1)
    name, modifiers = keys[0]
    field = index_named(name, Fault.UNSUPPORTED_PATH_FOR_SORT).sort_field
    if not field:
        raise Diagnostic(Fault.UNSUPPORTED_PATH_FOR_SORT, name)
    for modifier in modifiers:
        if modifier not in _SORT_MODIFIERS:
            raise Diagnostic(Fault.UNSUPPORTED_SORT_SEQUENCE, modifier)
    return field, Order.Desc if "descending" in modifiers else Order.Asc
