"""Answers a CQL statement from the index of titles."""

from collections.abc import Sequence

from tantivy import Order, Query

from catalog.models import Organisation
from catalog.search.compiler import Compiler, narrowed
from catalog.search.cql.diagnostics import Diagnostic, Fault
from catalog.search.cql.indexes import index_named
from catalog.search.cql.syntax import SortKey, Statement
from catalog.search.cql.translation import WholeValue, translate
from catalog.search.follower import current_snapshot
from catalog.search.paging import Page, fetch_page
from catalog.search.query import Node
from catalog.search.titles import held_in

_SORT_MODIFIERS = ("ascending", "descending", "ignorecase", "ignoreaccents")


class _CqlCompiler(Compiler):
    def compile(self, node: Node) -> Query:
        if isinstance(node, WholeValue):
            return self.any_of(node.field, [node.term])
        return super().compile(node)


def search_cql(statement: Statement, within: Organisation | None, offset: int, limit: int) -> Page:
    """The best matches first, unless the statement sorts them. Raises Diagnostic."""
    compiler = _CqlCompiler("titles", [within.pk] if within and within.is_library else [])
    query = narrowed(compiler.compile(translate(statement.query)), held_in(within))
    searcher = current_snapshot().searchers["titles"]
    if not statement.sort_keys:
        return fetch_page(searcher, query, "relevance", offset, limit)
    field, order = _order(statement.sort_keys)
    found = searcher.search(query, max(limit, 1), order_by_field=field, offset=offset, order=order)
    ids = searcher.fast_field_values("id", [address for _, address in found.hits[:limit]])
    return Page(found.count, [int(each or 0) for each in ids])  # type: ignore[attr-defined]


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
