"""Turns CQL's clauses into the query tree."""

import re

from catalog.models import CatalogRecord
from catalog.protocols.cql import indexes
from catalog.protocols.cql.diagnostics import Diagnostic, Fault
from catalog.protocols.cql.indexes import Index, index_named
from catalog.protocols.cql.syntax import Boolean, Clause
from catalog.records.languages import marc_language
from catalog.records.text import heading_key, words_keeping_enye
from catalog.search.facets.definitions import Filter, filter_term
from catalog.search.index.schema import facet_field
from catalog.search.index.terms import exact_title_terms, isbn_term, number_term
from catalog.search.query.tree import (
    Among,
    And,
    Everything,
    Identifier,
    LikeTitle,
    Node,
    Not,
    Or,
    Phrase,
    Prefix,
    Scope,
    WholeValue,
    Word,
    Years,
    all_of,
)

_NOTHING = Among(())
_SYNONYMS = {"scr": "=", "exact": "=="}
_ORDERINGS = ("<", "<=", ">", ">=", "within")
RELATIONS = ("=", "==", "<>", "all", "any", "adj", *_ORDERINGS)
# These ask for what every search does anyway.
_HARMLESS_MODIFIERS = ("relevant", "ignorecase", "ignoreaccents", "masked", "word", "string")
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
_ESCAPED_MASK = re.compile(r"\\[\\*?^]")
# Cataloguers paste titles unescaped, so a `?` with no letter after it is punctuation.
_INNER_MASK = re.compile(r"[*?]\w")
_YEAR = re.compile(r"([0-9]{1,4})(?:-[0-9]{2}){0,2}")
_RECORD_ID = re.compile(r"[0-9]{1,18}")


def translate(query: Clause | Boolean) -> Node:
    """Raises Diagnostic."""
    if isinstance(query, Clause):
        return _clause(query)
    left, right = translate(query.left), translate(query.right)
    if query.operator == "or":
        return Or((left, right))
    return And((left, Not(right) if query.operator == "not" else right))


def checked_index(clause: Clause) -> Index:
    index = index_named(clause.index_name)
    if clause.relation not in (*RELATIONS, *_SYNONYMS):
        raise Diagnostic(Fault.UNSUPPORTED_RELATION, clause.relation)
    for modifier in clause.modifiers:
        if modifier not in (*_HARMLESS_MODIFIERS, "unmasked"):
            raise Diagnostic(Fault.UNSUPPORTED_RELATION_MODIFIER, modifier)
    if clause.relation in _ORDERINGS and index is not indexes.YEAR:
        details = f"{clause.index_name} {clause.relation}"
        raise Diagnostic(Fault.UNSUPPORTED_COMBINATION_OF_RELATION_AND_INDEX, details)
    return index


def literal(term: str) -> str:
    return _ESCAPED.sub(r"\1", term)


def _clause(clause: Clause) -> Node:
    if index_named(clause.index_name) is indexes.ALL_RECORDS:
        return Everything()
    index, relation = checked_index(clause), _SYNONYMS.get(clause.relation, clause.relation)
    if relation == "<>":
        return Not(_clause(clause._replace(relation="==")))
    term = literal(clause.term).strip()
    if not term:
        raise Diagnostic(Fault.EMPTY_TERM_UNSUPPORTED)
    if relation in _ORDERINGS:
        return _years(relation, term)
    if index.scope and relation == "==":
        return _whole_heading(index.scope, term)
    masked = _masked(clause)
    if index.scope:
        return _words(index.scope, relation, masked)
    if "*" in masked:
        raise Diagnostic(Fault.MASKING_CHARACTER_NOT_SUPPORTED, "*")
    if relation in ("all", "any"):
        values = tuple(_value(index, each) for each in term.split())
        return And(values) if relation == "all" else Or(values)
    return _value(index, term)


def _masked(clause: Clause) -> str:
    """The term, in which any `*` that remains ends a word and truncates it."""
    if "unmasked" in clause.modifiers:
        return clause.term.replace("*", " ")
    masked = _ESCAPED_MASK.sub(" ", clause.term)
    if "^" in masked:
        raise Diagnostic(Fault.ANCHORING_CHARACTER_NOT_SUPPORTED, "^")
    if inner := _INNER_MASK.search(masked):
        raise Diagnostic(Fault.MASKING_CHARACTER_NOT_SUPPORTED, inner[0][0])
    return literal(masked).strip()


def _words(scope: Scope, relation: str, masked: str) -> Node:
    """`=` is left to the server: here, all the words, with a title that is just those first."""
    if masked == "*":
        return Everything()
    parts: list[Node] = []
    for piece in re.split(r"(?<=\*)", masked):
        found = words_keeping_enye(piece)
        parts += [Word(word, scope) for word in found]
        if found and re.search(r"\w\*$", piece):
            parts[-1] = Prefix(found[-1], scope)
    every_word = tuple(words_keeping_enye(masked))
    if not parts:
        return _NOTHING
    if relation == "any":
        return Or(tuple(parts))
    if relation == "adj" and len(parts) > 1:
        if any(isinstance(each, Prefix) for each in parts):
            raise Diagnostic(Fault.MASKING_CHARACTER_NOT_SUPPORTED, "* in a phrase")
        return Phrase(every_word, scope)
    node = LikeTitle(all_of(*parts), every_word) if scope in ("text", "title") else all_of(*parts)
    may_be_a_number = scope == "text" and any(map(str.isdigit, masked))
    return Or((node, Identifier(masked))) if may_be_a_number else node


def _whole_heading(scope: Scope, term: str) -> Node:
    found = tuple(words_keeping_enye(term))
    if not found:
        return _NOTHING
    if scope == "text":
        return Phrase(found)
    if scope == "title":
        return WholeValue("exact_title", exact_title_terms(found)[1])
    return WholeValue(facet_field(scope), heading_key(term))


def _value(index: Index, term: str) -> Node:
    match index:
        case indexes.YEAR:
            return Years(year, year) if (year := _year(term)) else _NOTHING
        case indexes.LANGUAGE:
            return _facet("language", marc_language(term))
        case indexes.MATERIAL:
            return _facet("material", term)
        case indexes.HOLDER:
            return Or((_facet("library", term), _facet("district", term)))
        case indexes.ISBN:
            return WholeValue("identifier", isbn_term(term))
        case indexes.ISSN:
            return WholeValue("identifier", number_term(term))
        case indexes.RECORD:
            record_id = int(term) if _RECORD_ID.fullmatch(term) else 0
            records = CatalogRecord.objects.public().filter(id=record_id)
            return Among(tuple(records.values_list("title_id", flat=True)))
        case _:
            return Identifier(term)


def _facet(facet: str, value: str) -> Node:
    return WholeValue(facet_field(facet), filter_term(Filter(facet, value)))


def _years(relation: str, term: str) -> Node:
    years = list(map(_year, term.split()))
    if len(years) != (2 if relation == "within" else 1):
        raise Diagnostic(Fault.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, term)
    year = years[0]
    first, last = {
        "<": (1, year - 1),
        "<=": (1, year),
        ">": (year + 1, 9999),
        ">=": (year, 9999),
        "within": (year, years[-1]),
    }[relation]
    return Years(first, last) if last > 0 else _NOTHING


def _year(term: str) -> int:
    if not (found := _YEAR.fullmatch(term)):
        raise Diagnostic(Fault.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, term)
    return int(found[1])
