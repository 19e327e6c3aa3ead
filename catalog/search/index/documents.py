"""Index documents, made from descriptions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

import orjson

from catalog.records.description import Description
from catalog.records.text import folded_for_index, heading_key, sort_key, words_keeping_enye
from catalog.search.facets.table import DEFINITIONS, facets_of, headings_of
from catalog.search.index.schema import HEADING_FACETS, facet_field, number_field
from catalog.search.index.terms import (
    SORTED_LENGTH,
    SORTS_LAST,
    exact_title_terms,
    heading_number,
    isbn_term,
    library_term,
    number_term,
    title_sort_term,
)

Document = dict[str, Any]

_SCOPES = ("title", "author", "subject", "series", "publisher")


@dataclass(slots=True)
class Member:
    """What the index needs of one record."""

    library_id: int
    described: str  # its Description, as JSON text
    shelf_key: str
    is_subordinate: bool
    numbers: list[str]  # inventory numbers and barcodes of the copies that it still has
    is_held: bool = True


class _Reading(NamedTuple):
    """What some descriptions of one edition give to a document."""

    descriptions: list[Description]
    titles: list[str]
    scoped_text: list[str]
    fields: Document


def title_document(title_id: int, members: Sequence[Member], districts: dict[int, int]) -> Document:
    """`members` are the visible records, the best described first."""
    main = _read(*dict.fromkeys(each.described for each in members if not each.is_subordinate))
    described = main.descriptions
    document = _document(title_id, main, members)
    for member in members:
        if member.is_subordinate:
            document["identifier"] += _read(member.described).fields["identifier"]
    libraries = list({each.library_id for each in members if each.is_held})
    document[facet_field("library")] = libraries
    document[facet_field("district")] = list({districts[at] for at in libraries if at in districts})
    for coded in map(DEFINITIONS.__getitem__, facets_of("code")):
        speaking = described[:1] if coded.best_record_only else described
        document[facet_field(coded.name)] = _distinct(map(coded.values, speaking))
    spellings = {"title": main.titles}
    headings = list(map(headings_of, described))
    for facet in HEADING_FACETS:
        known: dict[str, str] = {}
        for heading in chain.from_iterable(each[facet] for each in headings):
            known.setdefault(heading_key(heading), heading)
        document[facet_field(facet)] = keys = list(filter(None, known))
        document[number_field(facet)] = list(map(heading_number, keys))
        spellings[facet] = list(known.values())
    document["headings"] = orjson.dumps(spellings)
    document["holders"] = len(libraries)
    other_text = _distinct(map(_other_text, described))
    document["text"] = main.scoped_text + folded_for_index(other_text)
    document["enye"] = document["enye"] + _words_with_enye(other_text)
    return document


def record_document(
    record_id: int, member: Member, private_text: list[str], states: list[str]
) -> Document:
    """`private_text` is every field and item of the record, whoever may read it."""
    document = _document(record_id, _read(member.described), [member])
    document["state"] = states
    document["text"] = folded_for_index(private_text) + document["title"]
    return document


def _document(id_: int, reading: _Reading, members: Sequence[Member]) -> Document:
    copy_terms = {
        library_term(library, term)
        for member in members
        for term in filter(None, map(number_term, filter(None, member.numbers)))
        for library in (0, member.library_id)
    }
    shelf_keys = (each.shelf_key for each in members if each.shelf_key)
    return {
        **reading.fields,
        "id": id_,
        facet_field("library"): list({each.library_id for each in members}),
        "sort_call_number": next(shelf_keys, SORTS_LAST),
        "identifier": [*reading.fields["identifier"], *sorted(copy_terms)],
    }


# Most titles have one record, whose own document was made earlier in the same batch.
@lru_cache(maxsize=1024)
def _read(*stored: str) -> _Reading:
    described = [Description.from_json(orjson.loads(each)) for each in stored]
    best = described[0]
    year = next((each.year for each in described if each.year), 0)
    title_key = title_sort_term(best.filing_title) or SORTS_LAST
    author_key = sort_key(best.authors[0].name[:SORTED_LENGTH]) if best.authors else SORTS_LAST
    whole_titles = _distinct((d.title_proper, d.title, d.filing_title) for d in described)
    scoped = (
        _distinct(map(_titles, described)),
        _distinct([each.name for each in d.authors] + d.hidden_authors for d in described),
        _distinct(each.subjects + each.hidden_terms for each in described),
        _distinct([series.name for series in each.series] for each in described),
        _distinct(each.publishers for each in described),
    )
    texts = list(chain(*scoped))
    folded = folded_for_index(texts)
    fields: Document = {
        facet_field("year"): [year] if year else [],
        "sort_year": year,
        "sort_title": title_key,
        "sort_author": f"{author_key}  {title_key[:20]}",
        "exact_title": _distinct(exact_title_terms(words_keeping_enye(t)) for t in whole_titles),
        "identifier": _distinct(map(_identifiers, described)),
        "enye": _words_with_enye(texts),
    }
    remaining = iter(folded)
    for scope, its_texts in zip(_SCOPES, scoped, strict=True):
        fields[scope] = list(islice(remaining, len(its_texts)))
    return _Reading(described, scoped[0], folded, fields)


def _words_with_enye(texts: list[str]) -> list[str]:
    with_enye = " ".join([text for text in texts if "ñ" in text or "Ñ" in text])
    return [word for word in words_keeping_enye(with_enye) if "ñ" in word] if with_enye else []


def _titles(description: Description) -> list[str]:
    spelled_out = (
        [] if description.filing_title in description.title else [description.filing_title]
    )
    return [
        description.title,
        *spelled_out,
        description.uniform_title,
        *description.other_titles,
        *description.hidden_titles,
    ]


def _other_text(description: Description) -> list[str]:
    return [
        description.responsibility,
        description.edition,
        description.imprint,
        str(description.year or ""),
        description.source,
        *(each.statement for each in description.series if each.statement != each.name),
        *(note.text for note in description.notes),
        *description.contents,
        *description.summaries,
        *(relation.title for relation in description.relations),
        *description.classes,
        " ".join(description.call_number),
    ]


def _identifiers(description: Description) -> list[str]:
    return [
        *map(isbn_term, description.isbns + description.cancelled_isbns),
        *map(number_term, description.issns + description.numbers),
    ]


def _distinct(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(filter(None, dict.fromkeys(chain.from_iterable(groups))))
