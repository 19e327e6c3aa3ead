"""The same search, among the published records of this network."""

from catalog.protocols.criteria import Criteria, conditions_of
from catalog.protocols.targets import MOST_RECORDS
from catalog.records.text import words_keeping_enye
from catalog.search.query.plain import parse_plain
from catalog.search.query.tree import Identifier, Node, Or, Phrase, Scope, all_of
from catalog.search.titles import TitleSearch, search_titles
from catalog.titles.hits import Hit, load_hits

_SCOPES: tuple[Scope, ...] = ("title", "author", "subject")


def search_network(criteria: Criteria) -> tuple[int, list[Hit]]:
    """How many titles there are, and the best of them."""
    parts: list[Node] = [parse_plain(criteria.get(scope, ""), scope) for scope in _SCOPES]
    for point, terms in conditions_of(criteria):
        if point == "dewey":
            parts.append(Phrase(tuple(words_keeping_enye(terms[0]))))
        elif point not in _SCOPES:
            parts.append(Or(tuple(map(Identifier, terms))))
    found = search_titles(TitleSearch(all_of(*parts), limit=MOST_RECORDS, facets=()))
    return found.total, load_hits(found.title_ids)
