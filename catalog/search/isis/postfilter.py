"""Checks proximity operators against the stored records.

The index finds the candidates, which have the terms somewhere. Their stored fields decide.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from math import ceil

from tantivy import Query

from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.text import words
from catalog.search.index.indexer import current_snapshot
from catalog.search.index.schema import IndexName
from catalog.search.index.store import IndexState
from catalog.search.isis import stored
from catalog.search.isis.positions import (
    dictionary_finder,
    ends_in_open_word,
    phrase_finder,
    places,
)
from catalog.search.paging import fetch_page
from catalog.search.query.compiler import Compiler, narrowed
from catalog.search.query.tree import (
    Among,
    And,
    Everything,
    Identifier,
    Key,
    Node,
    Not,
    Or,
    Phrase,
    Prefix,
    Together,
    all_of,
)

# Records read for one search. Long expressions get fewer, so that all take about as long.
MOST_CANDIDATES: dict[IndexName, int] = {"records": 20_000, "titles": 5_000}
_TERMS_A_READING = 5
_READINGS_A_LOOKUP = 5


def settled_query(
    index: IndexName,
    compiler: Compiler,
    node: Node,
    required: Sequence[Query] = (),
    excluded: Sequence[Query] = (),
) -> Query:
    settler = {"records": _RecordSettler, "titles": _TitleSettler}[index]
    settled = settler(compiler, required, excluded).settle(node, ())
    return narrowed(compiler.compile(settled), required, excluded)


class _Settler(ABC):
    index: IndexName

    def __init__(
        self, compiler: Compiler, required: Sequence[Query], excluded: Sequence[Query]
    ) -> None:
        self.compiler = compiler
        self.required = required
        self.excluded = excluded
        self.allowance = MOST_CANDIDATES[self.index]

    @abstractmethod
    def as_indexed(self, key: Key) -> Node:
        """What the index can find for the term: its hits, and perhaps more."""

    @abstractmethod
    def is_exact(self, key: Key) -> bool:
        """Whether `as_indexed` finds nothing but hits."""

    @abstractmethod
    def records_behind(self, ids: list[int]) -> list[int]:
        """The records that these documents of the index were made from."""

    def settle(self, node: Node, context: tuple[Node, ...]) -> Node:
        """The answer matters only where all of `context` holds, which leaves fewer candidates."""
        match node:
            case Key() if self.is_exact(node):
                return self.as_indexed(node)
            case Key() | Together():
                widened = self._widened(node)
                self._spend(_terms(And((node, *context))) * _READINGS_A_LOOKUP)
                candidates = self._candidates(And((widened, *context)))
                records = self.records_behind(candidates)
                readings = ceil(_terms(node) / _TERMS_A_READING)
                self._spend(max(len(candidates), len(records)) * readings)
                state = current_snapshot().state
                return And((widened, _hits(node, self.index, tuple(records), state)))
            case And():
                context = (*context, self._widened(node))
                return And(tuple([self.settle(part, context) for part in node.parts]))
            case Or():
                return Or(tuple([self.settle(part, context) for part in node.parts]))
            case Not():
                return Not(self.settle(node.part, context))
            case _:
                return node

    def _spend(self, records: int) -> None:
        self.allowance -= records
        if self.allowance < 0:
            raise ProblemError.of(
                "isis-too-many-candidates",
                gettext_noop(
                    "The places of terms can be checked in about %(limit)s records, or fewer "
                    "for a long expression. Narrow it with * and a term, or search one library."
                ),
                limit=MOST_CANDIDATES[self.index],
            )

    def _widened(self, node: Node) -> Node:
        """What the index can find that has every hit of the node."""
        match node:
            case Key():
                return self.as_indexed(node)
            case Together():
                return all_of(self._widened(node.left), self._widened(node.right))
            case And():
                return all_of(*[self._widened(part) for part in node.parts])
            case Or():
                return Or(tuple([self._widened(part) for part in node.parts]))
            case Not():
                return self._widened_negation(node)
            case _:
                return node

    def _widened_negation(self, node: Not) -> Node:
        if isinstance(node.part, Key) and self.is_exact(node.part):
            return Not(self.as_indexed(node.part))
        return Everything()

    def _candidates(self, node: Node) -> list[int]:
        query = narrowed(self.compiler.compile(node), self.required, self.excluded)
        searcher = current_snapshot().searchers[self.index]
        return fetch_page(searcher, query, "newest", 0, self.allowance + 1).ids


class _RecordSettler(_Settler):
    index = "records"

    def as_indexed(self, key: Key) -> Node:
        return key

    def is_exact(self, key: Key) -> bool:
        return True

    def records_behind(self, ids: list[int]) -> list[int]:
        return ids


class _TitleSettler(_Settler):
    """The public index has words and no keys, so a term is a phrase in any public field."""

    index = "titles"

    def as_indexed(self, key: Key) -> Node:
        found = tuple(words(key.text))
        if not found:
            return Among(())
        if ends_in_open_word(key):
            start = Prefix(found[-1])
            return And((Phrase(found[:-1]), start)) if len(found) > 1 else start
        is_number = any(map(str.isdigit, key.text))
        return Or((Phrase(found), Identifier(key.text))) if is_number else Phrase(found)

    def is_exact(self, key: Key) -> bool:
        return not (ends_in_open_word(key) and len(words(key.text)) > 1)

    def records_behind(self, ids: list[int]) -> list[int]:
        return stored.visible_members(ids, self.allowance + 1)


def _terms(node: Node) -> int:
    match node:
        case And() | Or():
            return sum([_terms(part) for part in node.parts])
        case Together():
            return _terms(node.left) + _terms(node.right)
        case Not():
            return _terms(node.part)
        case _:
            return 1


@lru_cache(maxsize=16)
def _hits(node: Node, index: IndexName, records: tuple[int, ...], state: IndexState) -> Among:
    """Remembered for the next page or order, until the index moves on from `state`."""
    if index == "records":
        read, finder = stored.staff_fields, dictionary_finder
    else:
        read, finder = stored.public_fields, phrase_finder
    return Among(tuple({id_ for id_, fields in read(records) if places(node, finder(fields))}))
