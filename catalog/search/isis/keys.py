"""A record's dictionary keys, by the indexing techniques of its format."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from string import digits
from typing import NamedTuple

from catalog.formats.base import Format
from catalog.formats.definition import Technique
from catalog.records.record import DELIMITER, Field, Record
from catalog.records.text import folded_for_index, words
from catalog.search.isis.spelling import EDGES, tidied, upper_folded, without_controls

_NEXT_FIELD, _NEXT_SUBFIELD = "\0", "\3"
_UNCODED = " "
_SUBFIELD_MARK = re.compile(r"\x1f[^\0\x1f]?")
_FILING_FORM = re.compile(r"<([^<>=\0]*)=[^<>\0]*>")
_ENCLOSED = {"brackets": re.compile(r"<([^<>]*)>"), "slashes": re.compile(r"/([^/]*)/")}


class IndexedField(NamedTuple):
    """An occurrence of a field, with its indexed subfields upper-cased and without accents."""

    tag: str
    techniques: Sequence[Technique]
    text: str


def indexed_fields(format_: Format, record: Record) -> list[IndexedField]:
    return list(map(IndexedField, *_columns(format_, record)))


def readable_fields(format_: Format, record: Record) -> list[IndexedField]:
    """All that a reader may see of the record, word by word."""
    fields = format_.to_editable(format_.public_part(record)).fields
    texts = _folded([_marked(format_, field) for field in fields])
    return [
        IndexedField(field.tag, ("words",), text) for field, text in zip(fields, texts, strict=True)
    ]


def keys_by_field(format_: Format, record: Record) -> Iterator[tuple[str, list[str]]]:
    """The keys of `placed_keys` without their places.

    Every imported record comes through here, so the text is treated whole, not field by field.
    """
    tags, techniques, texts = _columns(format_, record)
    by_subfield = [
        text for text, used in zip(texts, techniques, strict=True) if "subfields" in used
    ]
    tidy_texts = iter(tidied(_NEXT_FIELD.join(by_subfield)).split(_NEXT_FIELD))
    worded = _NEXT_FIELD.join(folded_for_index(texts)).upper().split(_NEXT_FIELD)
    for tag, used, text, its_words in zip(tags, techniques, texts, worded, strict=False):
        keys: list[str] = []
        for technique in used:
            if technique == "words":
                keys += its_words.split()
            elif technique == "subfields":
                for subfield in next(tidy_texts).split(_NEXT_SUBFIELD):
                    if key := subfield.strip(EDGES):
                        keys.append(key)
            else:
                keys += filter(None, [_as_key(text[a:b]) for a, b in _stretches(text, technique)])
        yield tag, keys


def placed_keys(field: IndexedField) -> Iterator[tuple[str, int, int]]:
    """Each key, with the numbers in the field of its first and last word."""
    text = field.text
    for technique in field.techniques:
        if technique == "words":
            yield from ((word, at, at) for at, word in enumerate(key_words(text)))
            continue
        first = counted_to = 0
        for start, end in _stretches(text, technique):
            first, counted_to = first + len(words(text[counted_to:start])), start
            if key := _as_key(text[start:end]):
                yield key, first, first + max(len(words(key)) - 1, 0)


def key_words(text: str) -> list[str]:
    return " ".join(words(text)).upper().split()


def _columns(
    format_: Format, record: Record
) -> tuple[list[str], list[Sequence[Technique]], list[str]]:
    record = format_.to_editable(record)
    left_out, techniques_of = _unindexed_subfields(format_), format_.techniques
    tags, techniques, values = [], [], []
    for field in record.fields:
        if used := techniques_of(record, field):
            tag, value = field
            value = value[2:] if value[2:3] == DELIMITER else _marked(format_, field)
            tags.append(tag)
            techniques.append(used)
            values.append(left_out[tag].sub("", value) if tag in left_out else value)
    return tags, techniques, _folded(values)


def _marked(format_: Format, field: Field) -> str:
    """The field without indicators, each subfield after a MARC delimiter and its code."""
    value = field.value
    if (first := value.find(DELIMITER)) >= 0:
        return value[first:]
    subfields = field.subfields if format_.syntax == "isis" else [("", value)]
    marked = "".join([f"{DELIMITER}{code or _UNCODED}{text}" for code, text in subfields])
    # `<20=veinte>` is indexed as it is shown.
    return _FILING_FORM.sub(r"<\1>", marked) if "=" in marked else marked


def _folded(values: list[str]) -> list[str]:
    if not values:
        return []
    joined = _NEXT_FIELD.join(values)
    if "\1" in joined or "\2" in joined or "\3" in joined:
        joined = _NEXT_FIELD.join(map(without_controls, values))
    return upper_folded(_SUBFIELD_MARK.sub(_NEXT_SUBFIELD, joined)).split(_NEXT_FIELD)


@lru_cache(maxsize=256)
def _unindexed_subfields(format_: Format) -> dict[str, re.Pattern[str]]:
    # In MARC a digit marks a control subfield: an authority's number or address, or a source.
    controls = set(digits if format_.editable_syntax == "marc" else "")
    codes = {
        tag: controls.difference(each.code for each in defined.subfields).union(
            each.code or _UNCODED for each in defined.subfields if not each.indexed
        )
        for tag, defined in format_.definition.fields.items()
    }
    return {
        tag: re.compile(f"{DELIMITER}[{re.escape(''.join(sorted(left_out)))}][^{DELIMITER}]*")
        for tag, left_out in codes.items()
        if left_out
    }


def _stretches(text: str, technique: Technique) -> list[tuple[int, int]]:
    """Where the text of each key starts and ends."""
    if technique == "whole":
        return [(0, len(text))]
    if technique == "subfields":
        return [each.span() for each in re.finditer(f"[^{_NEXT_SUBFIELD}]+", text)]
    return [each.span(1) for each in _ENCLOSED[technique].finditer(text)]


def _as_key(stretch: str) -> str:
    """Subfields inside one key are parted by commas."""
    parts = (part.strip(EDGES) for part in tidied(stretch).split(_NEXT_SUBFIELD))
    return ", ".join(filter(None, parts))
