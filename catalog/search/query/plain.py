"""What readers type: words, "phrases" and trunc* or trunc$. Nothing is a syntax error."""

import re

from catalog.records.identifiers import find_isbn
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.text import words_keeping_enye
from catalog.search.query.tree import (
    Everything,
    Identifier,
    LikeTitle,
    Node,
    Or,
    Phrase,
    Prefix,
    Scope,
    Word,
    all_of,
)

LONGEST_QUERY = 1000
_PIECE = re.compile(r'["“”«]([^"“”«»]*)["“”»]|([^\s"“”«»]+)')
_LABELLED_NUMBER = re.compile(r"(?:is[bs]n\W*)?([^\s\"*$]*[0-9][^\s\"*$]*(?: [0-9Xx]+)*)", re.I)


def parse_plain(typed: str, scope: Scope = "text") -> Node:
    if len(typed) > LONGEST_QUERY:
        raise ProblemError.of(
            "query-too-long",
            gettext_noop("A search may have at most %(limit)s characters."),
            limit=LONGEST_QUERY,
        )
    parts = [
        part
        for quoted, bare in _PIECE.findall(typed)
        for part in (_quoted(quoted, scope) if quoted else _bare(bare, scope))
    ]
    node = all_of(*parts)
    if node == Everything():
        return node
    if scope in ("text", "title"):
        node = LikeTitle(node, tuple(words_keeping_enye(typed)))
    if scope == "text" and (number := _LABELLED_NUMBER.fullmatch(typed.strip())):
        return Or((node, Identifier(number[1])))
    return node


def _quoted(text: str, scope: Scope) -> list[Node]:
    found = tuple(words_keeping_enye(text))
    return [Phrase(found, scope)] if found else []


def _bare(text: str, scope: Scope) -> list[Node]:
    found = words_keeping_enye(text)
    parts: list[Node] = [Word(word, scope) for word in found]
    if found and text.endswith(("*", "$")):
        parts[-1] = Prefix(found[-1], scope)
    elif scope == "text" and find_isbn(text):
        return [Or((all_of(*parts), Identifier(text)))]
    return parts
