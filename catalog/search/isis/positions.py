"""Where in one record an expression holds. This decides `(G)`, `(F)` and proximity."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from catalog.search.isis.keys import IndexedField, key_words, placed_keys
from catalog.search.isis.spelling import EDGES
from catalog.search.query.tree import And, Key, Node, Not, Or, Together


class Place(NamedTuple):
    tag: str
    occurrence: int  # the field's number in the record
    first_word: int
    last_word: int


Finder = Callable[[Key], set[Place]]


def places(node: Node, find: Finder) -> set[Place]:
    """The places of the terms that make the expression true; none if it is false."""
    match node:
        case Key():
            return find(node)
        case Or():
            return set().union(*[places(part, find) for part in node.parts])
        case And():
            found: set[Place] = set()
            for part in node.parts:
                if isinstance(part, Not):
                    if places(part.part, find):
                        return set()
                elif its_places := places(part, find):
                    found |= its_places
                else:
                    return set()
            return found
        case Together():
            left = places(node.left, find)
            right = places(node.right, find) if left else set()
            return _close_to(left, right, node) | _close_to(right, left, node)
        case _:
            raise ValueError(f"{node} has no place in a record.")


def dictionary_finder(fields: Sequence[IndexedField]) -> Finder:
    """A term is a key of the dictionary."""
    keys_of = cache(lambda at: list(placed_keys(fields[at])))

    def find(key: Key) -> set[Place]:
        whole = key.text.rstrip(EDGES)
        return {
            Place(fields[at].tag, at, first, last)
            for at in _possible_fields(fields, key)
            for text, first, last in keys_of(at)
            if text == whole or (key.truncated and text.startswith(key.text))
        }

    return cache(find)


def phrase_finder(fields: Sequence[IndexedField]) -> Finder:
    """A term is a run of words, as in the public catalogue."""
    words_of = cache(lambda at: key_words(fields[at].text))

    def find(key: Key) -> set[Place]:
        *leading, last = key_words(key.text) or [""]
        is_open = ends_in_open_word(key)
        return {
            Place(fields[at].tag, at, end - len(leading), end)
            for at in _possible_fields(fields, key)
            for end, word in enumerate(words_of(at))
            if (word.startswith(last) if is_open else word == last)
            and words_of(at)[max(end - len(leading), 0) : end] == leading
        }

    return cache(find)


def ends_in_open_word(key: Key) -> bool:
    return key.truncated and key.text[-1].isalnum()


def _possible_fields(fields: Sequence[IndexedField], key: Key) -> list[int]:
    """Spares the work of finding the keys of most fields."""
    first_word = next(iter(key_words(key.text)), "")
    return [
        at
        for at, field in enumerate(fields)
        if first_word in field.text and (key.tags is None or field.tag in key.tags)
    ]


def _close_to(these: set[Place], those: set[Place], node: Together) -> set[Place]:
    if node.closeness == "field":
        tags = {each.tag for each in those}
        return {each for each in these if each.tag in tags}
    if node.closeness == "occurrence":
        occurrences = {each.occurrence for each in those}
        return {each for each in these if each.occurrence in occurrences}
    starts = sorted((each.occurrence, each.first_word) for each in those)
    ends = sorted((each.occurrence, each.last_word) for each in those)
    most = node.words_apart
    least = most if node.closeness == "exactly" else 1
    return {
        each
        for each in these
        if _has_word(starts, each.occurrence, each.last_word + least, each.last_word + most)
        or _has_word(ends, each.occurrence, each.first_word - most, each.first_word - least)
    }


def _has_word(ordered: list[tuple[int, int]], occurrence: int, low: int, high: int) -> bool:
    return bisect_left(ordered, (occurrence, low)) < bisect_right(ordered, (occurrence, high))
