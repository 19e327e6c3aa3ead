"""Reads CQL 1.2 and 2.0 into clauses, without asking what its indexes mean."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from catalog.protocols.cql.diagnostics import Diagnostic, Fault
from catalog.search.query.plain import LONGEST_QUERY

DEEPEST_NESTING = 20
MOST_BOOLEANS = 50
CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_PREFIX_OF_SET = {
    **{address: prefix for prefix, address in CONTEXT_SETS.items()},
    "info:srw/cql-context-set/1/cql-v1.1": "cql",
    "info:srw/cql-context-set/1/cql-v2.0": "cql",
}
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|==|<>|<=|>=|[()=<>/"]|[^\s()=<>/"]+', re.DOTALL)
_COMPARISONS = ("=", "==", "<>", "<", ">", "<=", ">=")
_SYMBOLS = ("(", ")", "/", *_COMPARISONS)
_BOOLEANS = ("and", "or", "not", "prox")
_END = ""


class Clause(NamedTuple):
    """Names are in lower case. The term has lost its quotes, but not its backslashes."""

    index_name: str
    relation: str
    modifiers: tuple[str, ...]
    term: str


class Boolean(NamedTuple):
    operator: str
    left: Clause | Boolean
    right: Clause | Boolean


class SortKey(NamedTuple):
    index_name: str
    modifiers: tuple[str, ...] = ()


class Statement(NamedTuple):
    query: Clause | Boolean
    sort_keys: tuple[SortKey, ...]


def read_cql(typed: str) -> Statement:
    """Raises Diagnostic."""
    if len(typed) > LONGEST_QUERY:
        raise Diagnostic(Fault.TOO_MANY_CHARACTERS_IN_QUERY, LONGEST_QUERY)
    tokens = _TOKEN.findall(typed)
    if '"' in tokens:
        raise Diagnostic(Fault.INVALID_OR_UNSUPPORTED_USE_OF_QUOTES, "A quotation is not closed.")
    return _Reader(tokens).statement()


class _Reader:
    def __init__(self, tokens: list[str]) -> None:
        self.waiting = tokens[::-1]
        self.booleans = 0

    @property
    def next(self) -> str:
        return self.waiting[-1].lower() if self.waiting else _END

    def accept(self, *wanted: str) -> str:
        return self.waiting.pop().lower() if self.next in wanted else ""

    def statement(self) -> Statement:
        prefixes = self.prefixes({})
        query = self.query(prefixes, 0)
        keys: list[SortKey] = []
        if self.accept("sortby"):
            while not keys or self.next not in (_END, ")"):
                keys.append(SortKey(_qualified(self.term(), prefixes), self.modifiers()))
        if self.next == ")":
            raise _unbalanced()
        if self.waiting:
            raise self.unexpected()
        return Statement(query, tuple(keys))

    def prefixes(self, outer: Mapping[str, str]) -> Mapping[str, str]:
        """`> name = "set"` renames a context set, and `> "set"` makes it the default."""
        prefixes = dict(outer)
        while self.accept(">"):
            name, address = "", self.term()
            if self.accept("="):
                name, address = address.lower(), self.term()
            prefixes[name] = _PREFIX_OF_SET.get(address, address)
        return prefixes

    def query(self, prefixes: Mapping[str, str], depth: int) -> Clause | Boolean:
        """All operators bind equally, from the left."""
        left = self.clause(prefixes, depth)
        while operator := self.accept(*_BOOLEANS):
            self.booleans += 1
            if self.booleans > MOST_BOOLEANS:
                raise Diagnostic(Fault.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, MOST_BOOLEANS)
            if operator == "prox":
                raise Diagnostic(Fault.PROXIMITY_NOT_SUPPORTED)
            if modifiers := self.modifiers():
                raise Diagnostic(Fault.UNSUPPORTED_BOOLEAN_MODIFIER, modifiers[0])
            left = Boolean(operator, left, self.clause(prefixes, depth))
        return left

    def clause(self, prefixes: Mapping[str, str], depth: int) -> Clause | Boolean:
        if self.accept("("):
            if depth >= DEEPEST_NESTING:
                details = f"They may nest {DEEPEST_NESTING} deep."
                raise Diagnostic(Fault.INVALID_OR_UNSUPPORTED_USE_OF_PARENTHESES, details)
            inner = self.query(self.prefixes(prefixes), depth + 1)
            if not self.accept(")"):
                raise self.unexpected() if self.waiting else _unbalanced()
            return inner
        first = self.term()
        if self.next in (_END, ")", "sortby", *_BOOLEANS):
            return Clause("cql.serverchoice", "=", (), first)
        relation = self.accept(*_COMPARISONS) or self.term().lower().removeprefix("cql.")
        return Clause(_qualified(first, prefixes), relation, self.modifiers(), self.term())

    def modifiers(self) -> tuple[str, ...]:
        """Without their context set."""
        found = []
        while self.accept("/"):
            name = self.term().lower().rpartition(".")[2]
            comparison = self.accept(*_COMPARISONS)
            found.append(name + comparison + self.term() if comparison else name)
        return tuple(found)

    def term(self) -> str:
        if self.next in (_END, *_SYMBOLS):
            raise self.unexpected()
        token = self.waiting.pop()
        return token[1:-1] if token.startswith('"') else token

    def unexpected(self) -> Diagnostic:
        details = f"“{self.waiting[-1]}” is out of place." if self.waiting else "A term is missing."
        return Diagnostic(Fault.QUERY_SYNTAX_ERROR, f"{details} Several words need quotes.")


def _qualified(index: str, prefixes: Mapping[str, str]) -> str:
    prefix, _, name = index.lower().rpartition(".")
    prefix = prefixes.get(prefix, prefix)
    if prefix and prefix not in CONTEXT_SETS:
        raise Diagnostic(Fault.UNSUPPORTED_CONTEXT_SET, prefix)
    return f"{prefix}.{name}" if prefix else name


def _unbalanced() -> Diagnostic:
    return Diagnostic(Fault.INVALID_OR_UNSUPPORTED_USE_OF_PARENTHESES, "They do not match.")
