"""Marks the searched words in what a result shows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString, mark_safe

from catalog.records.description import Description
from catalog.records.text import fold, words
from catalog.search.query.inflection import stem
from catalog.search.query.tree import And, Key, LikeTitle, Node, Or, Phrase, Prefix, Together, Word

_WORD = re.compile(r"[^\W_](?:[^\W_]|[\u0300-\u036f])*(?:\+\+|#)?")
# Marking these would light up half of every line.
_SMALL_WORDS = frozenset(
    {"a", "al", "con", "de", "del", "el", "en", "la", "las", "lo", "los", "o", "para", "por", "un"}
    | {"una", "y", "and", "of", "the"}
)
_EXCERPT_BEFORE = 60
_EXCERPT_LENGTH = 190


@dataclass(frozen=True, slots=True)
class Marker:
    stems: frozenset[str] = frozenset()
    prefixes: tuple[str, ...] = ()

    @classmethod
    def of(cls, query: Node) -> "Marker":
        leaves = list(_leaves(query))
        whole = {fold(each.text) for each in leaves if isinstance(each, Word)}
        prefixes = tuple(fold(each.text) for each in leaves if isinstance(each, Prefix))
        telling = whole - _SMALL_WORDS
        return cls(frozenset(map(stem, telling if telling or prefixes else whole)), prefixes)

    def marked(self, text: str) -> SafeString:
        pieces, end = [], 0
        for word, _ in self._matches(text):
            pieces += [escape(text[end : word.start()]), f"<mark>{escape(word[0])}</mark>"]
            end = word.end()
        return mark_safe("".join([*pieces, escape(text[end:])]))

    def excerpt(self, description: Description, shown: str) -> str:
        """Where else the words are, when what the result already shows does not explain it."""
        explained = {term for _, term in self._matches(shown)}
        if explained >= {*self.stems, *self.prefixes}:
            return ""
        for text in _other_texts(description):
            for word, term in self._matches(text):
                if term not in explained:
                    return _around(text, word.start())
        return ""

    def _matches(self, text: str) -> Iterator[tuple[re.Match[str], str]]:
        if not (self.stems or self.prefixes):
            return
        for word in _WORD.finditer(text):
            folded = fold(word[0])
            if (root := stem(folded)) in self.stems:
                yield word, root
            elif prefix := next(filter(folded.startswith, self.prefixes), ""):
                yield word, prefix


def _leaves(node: Node) -> Iterator[Word | Prefix]:
    match node:
        case Word() | Prefix():
            yield node
        case Phrase():
            yield from map(Word, node.words)
        case Key():
            *first, last = words(node.text) or [""]
            yield from map(Word, first)
            if last:
                yield Prefix(last) if node.truncated else Word(last)
        case Together():
            yield from (*_leaves(node.left), *_leaves(node.right))
        case LikeTitle():
            yield from _leaves(node.part)
        case And() | Or():
            for part in node.parts:
                yield from _leaves(part)


def _other_texts(description: Description) -> list[str]:
    return [
        *description.subjects,
        *(each.statement for each in description.series),
        description.uniform_title,
        *description.other_titles,
        description.responsibility,
        *(each.name for each in description.authors),
        *description.contents,
        *description.summaries,
        *(each.text for each in description.notes),
        description.imprint,
    ]


def _around(text: str, position: int) -> str:
    start = text.rfind(" ", 0, max(position - _EXCERPT_BEFORE, 0)) + 1
    end = text.find(" ", max(start + _EXCERPT_LENGTH, position))
    return ("… " if start else "") + (text[start:] if end < 0 else f"{text[start:end]} …")
