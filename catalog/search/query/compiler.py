"""Turns the query tree into a tantivy query, and decides the ranking."""

from collections.abc import Iterable, Sequence
from typing import assert_never

from tantivy import FieldType, Occur, Query

from catalog.search.index.schema import IndexName, facet_field, schema_of
from catalog.search.index.store import is_served, served_schema
from catalog.search.index.terms import exact_title_terms, isbn_term, library_term, number_term
from catalog.search.isis.lookup import key_query
from catalog.search.query import tree
from catalog.search.query.inflection import forms

# Multiply a word's BM25 score in each field.
_WEIGHTS = {"title": 3.0, "author": 3.0, "subject": 1.5, "text": 0.5}
# Added whole.
_OTHER_FORM_IN_TITLE = 2.0
_SPELLED_WITH_ENYE = 3.0
_IDENTIFIER = 60.0
_EXACT_TITLE = 100.0
_LONGEST_PREFIX = 60


class Compiler:
    """`library_ids` limits inventory look-ups to those libraries; empty means any."""

    def __init__(self, index: IndexName, library_ids: Sequence[int] = ()) -> None:
        self.schema = served_schema(index)
        self.library_ids = library_ids
        self._index: IndexName = index
        self._is_outdated = self.schema is not schema_of(index)

    def compile(self, node: tree.Node) -> Query:
        match node:
            case tree.Everything():
                return Query.all_query()
            case tree.Word():
                return self._word(node)
            case tree.Prefix():
                return self._prefix(node)
            case tree.Phrase():
                words = [word.replace("ñ", "n") for word in node.words]
                return self._ranked(self._phrase(node.scope, words), words, node.scope)
            case tree.Identifier():
                return self._identifier(node.text)
            case tree.WholeValue():
                return self.any_of(node.field, [node.term])
            case tree.Years():
                return self._years(node)
            case tree.And():
                return Query.boolean_query([(Occur.Must, self.compile(p)) for p in node.parts])
            case tree.Or():
                return Query.boolean_query([(Occur.Should, self.compile(p)) for p in node.parts])
            case tree.Not():
                return narrowed(Query.all_query(), excluded=[self.compile(node.part)])
            case tree.LikeTitle():
                return self._like_title(node)
            case tree.Key():
                return key_query(node)
            case tree.Among():
                return Query.term_set_query(self.schema, "id", node.ids)
            case tree.Together():
                raise ValueError("The index has no places; see catalog.search.isis.postfilter.")
            case _:
                assert_never(node)

    def any_of(self, field: str, values: Iterable[str | int], score: float = 0.0) -> Query:
        if self._is_outdated and not is_served(self._index, field):
            return Query.empty_query()
        terms = [Query.term_query(self.schema, field, each, "basic") for each in values]
        either = Query.boolean_query([(Occur.Should, term) for term in terms])
        return Query.const_score_query(either, score)

    def starting_with(self, field: str, start: str) -> Query:
        """`start` is folded words, where only + needs escaping."""
        return Query.regex_query(
            self.schema, field, start[:_LONGEST_PREFIX].replace("+", r"\+") + ".*"
        )

    def _word(self, node: tree.Word) -> Query:
        folded = node.text.replace("ñ", "n")
        every_form = forms(folded)
        bonuses = []
        if node.scope in ("text", "title"):
            bonuses.append(self.any_of("title", every_form, _OTHER_FORM_IN_TITLE))
        if folded != node.text:
            bonuses.append(self.any_of("enye", [node.text], _SPELLED_WITH_ENYE))
        return self._ranked(self.any_of(node.scope, every_form), [folded], node.scope, bonuses)

    def _ranked(
        self, matching: Query, words: list[str], scope: str, bonuses: Sequence[Query] = ()
    ) -> Query:
        weights = _WEIGHTS if scope == "text" else {scope: 1.0}
        scores = [Query.boost_query(self._phrase(at, words), weights[at]) for at in weights]
        return _with_bonuses(matching, [Query.disjunction_max_query(scores, 0.2), *bonuses])

    def _phrase(self, field: str, words: list[str]) -> Query:
        if len(words) == 1:
            return Query.term_query(self.schema, field, words[0], "freq")
        return Query.phrase_query(self.schema, field, [*words])

    def _prefix(self, node: tree.Prefix) -> Query:
        start = node.text.replace("ñ", "n")
        ranking = ("title", "author") if node.scope == "text" else ()
        bonuses = [
            Query.const_score_query(self.starting_with(at, start), _WEIGHTS[at]) for at in ranking
        ]
        return _with_bonuses(self.starting_with(node.scope, start), bonuses)

    def _identifier(self, typed: str) -> Query:
        number = number_term(typed)
        in_libraries = [library_term(each, number) for each in self.library_ids or [0]]
        return self.any_of("identifier", {number, isbn_term(typed), *in_libraries}, _IDENTIFIER)

    def _years(self, node: tree.Years) -> Query:
        first, last = (min(max(each, 0), 9999) for each in (node.first or 0, node.last or 9999))
        if first > last:
            return Query.empty_query()
        return Query.range_query(self.schema, facet_field("year"), FieldType.Integer, first, last)

    def _like_title(self, node: tree.LikeTitle) -> Query:
        folded, spelled = exact_title_terms(node.words)
        bonuses = [
            self.any_of("exact_title", [folded], _EXACT_TITLE),
            self.any_of("exact_title", [spelled], _EXACT_TITLE / 2),
        ]
        if len(node.words) > 1:
            bonuses.append(Query.boost_query(self._phrase("title", folded.split()), 2.0))
        return _with_bonuses(self.compile(node.part), bonuses)


def narrowed(query: Query, required: Sequence[Query] = (), excluded: Sequence[Query] = ()) -> Query:
    if not (required or excluded):
        return query
    return Query.boolean_query(
        [(Occur.Must, each) for each in (query, *required)]
        + [(Occur.MustNot, each) for each in excluded]
    )


def _with_bonuses(matching: Query, bonuses: Sequence[Query]) -> Query:
    return Query.boolean_query([(Occur.Must, matching), *((Occur.Should, b) for b in bonuses)])
