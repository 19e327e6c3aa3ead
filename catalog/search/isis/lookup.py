"""Finds a key in the staff index."""

from tantivy import Query

from catalog.search.index.indexer import current_snapshot
from catalog.search.index.store import served_schema
from catalog.search.isis.spelling import EDGES
from catalog.search.isis.tokens import BEFORE_TAG, KEYS_FIELD, token_start
from catalog.search.query.tree import Key

# tantivy refuses long patterns; a long start has few tokens, so those are listed instead.
_LONGEST_PATTERN = 60


def key_query(key: Key) -> Query:
    if key.tags == ():
        return Query.empty_query()
    itself = _listed(token_start(key.text.rstrip(EDGES)) + BEFORE_TAG, key.tags)
    if not key.truncated:
        return itself
    start = token_start(key.text)
    find = _listed if len(start) > _LONGEST_PATTERN else _matched
    return Query.const_score_query(itself.or_should_match(find(start, key.tags)), 1.0)


def _listed(start: str, tags: tuple[str, ...] | None) -> Query:
    found = current_snapshot().searchers["records"].terms_with_prefix(KEYS_FIELD, start)
    tokens = [token for token, _ in found if tags is None or token.partition(BEFORE_TAG)[2] in tags]
    return Query.term_set_query(served_schema("records"), KEYS_FIELD, tokens)


def _matched(start: str, tags: tuple[str, ...] | None) -> Query:
    literal = "".join(f"\\x{{{ord(character):x}}}" for character in start)
    ending = f"\\x01({'|'.join(tags)})" if tags else ""
    return Query.regex_query(served_schema("records"), KEYS_FIELD, f"{literal}.*{ending}")
