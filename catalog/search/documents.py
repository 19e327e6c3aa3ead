"""Index documents, made from descriptions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import orjson

from catalog.records.description import Description
from catalog.records.text import folded_for_index, sort_key, words_keeping_enye
from catalog.search.schema import facet_field
from catalog.search.terms import (
    SORTED_LENGTH,
    SORTS_LAST,
    exact_title_terms,
    heading_key,
    headings_of,
    isbn_term,
    library_term,
    number_term,
    title_sort_term,
)

Document = dict[str, Any]


@dataclass(slots=True)
class Member:
    """What the index needs of one record."""

    id: int
    library_id: int
    description: Description
    shelf_key: str
    is_subordinate: bool
    numbers: list[str]  # inventory numbers and barcodes of the copies that it still has


def title_document(title_id: int, members: Sequence[Member], districts: dict[int, int]) -> Document:
    """`members` are the visible records, the best described first."""
    described = [each.description for each in members if not each.is_subordinate]
    document = _common_fields(title_id, members, described)
    libraries = document[facet_field("library")]
    document[facet_field("district")] = list({districts[at] for at in libraries if at in districts})
    document[facet_field("language")] = _distinct(each.languages for each in described)
    document[facet_field("material")] = described[0].material
    labels: dict[str, dict[str, str]] = {}
    for description in described:
        for facet, headings in headings_of(description).items():
            known = labels.setdefault(facet, {})
            for heading in headings:
                known.setdefault(heading_key(heading), heading)
    for facet, known in labels.items():
        document[facet_field(facet)] = [key for key in known if key]
    spellings = {facet: [*known.values()] for facet, known in labels.items()}
    document["headings"] = orjson.dumps({**spellings, "title": document["title"]})
    document["holders"] = len(libraries)
    _add_text(document, _distinct(map(_other_text, described)))
    return document


def record_document(member: Member, private_text: list[str], states: list[str]) -> Document:
    """`private_text` is every field and item of the record, whoever may read it."""
    document = _common_fields(member.id, [member], [member.description])
    document["state"] = states
    _add_text(document, private_text)
    return document


def _common_fields(
    id_: int, members: Sequence[Member], described: Sequence[Description]
) -> Document:
    best = described[0]
    year = next((each.year for each in described if each.year), 0)
    title_key = title_sort_term(best.filing_title) or SORTS_LAST
    author_key = sort_key(best.authors[0].name[:SORTED_LENGTH]) if best.authors else SORTS_LAST
    shelf_keys = [each.shelf_key for each in members if each.shelf_key]
    titles = _distinct((each.title_proper, each.title, each.filing_title) for each in described)
    return {
        "id": id_,
        facet_field("library"): list({each.library_id for each in members}),
        facet_field("year"): [year] if year else [],
        "sort_year": year,
        "sort_title": title_key,
        "sort_author": f"{author_key}  {title_key[:20]}",
        "sort_call_number": shelf_keys[0] if shelf_keys else SORTS_LAST,
        "title": _distinct(map(_titles, described)),
        "author": _distinct([*(n.name for n in d.authors), *d.hidden_authors] for d in described),
        "subject": _distinct(each.subjects + each.hidden_terms for each in described),
        "series": _distinct([series.name for series in each.series] for each in described),
        "publisher": _distinct(each.publishers for each in described),
        "exact_title": _distinct(exact_title_terms(words_keeping_enye(each)) for each in titles),
        "identifier": _distinct(map(_identifiers, members)),
    }


def _add_text(document: Document, other_text: list[str]) -> None:
    """Fold the scoped fields, and fill the one that has everything."""
    scopes = ("title", "author", "subject", "series", "publisher")
    texts = [text for scope in scopes for text in document[scope]] + other_text
    document["text"] = folded = folded_for_index(texts)
    start = 0
    for scope in scopes:
        end = start + len(document[scope])
        document[scope], start = folded[start:end], end
    with_enye = " ".join([text for text in texts if "ñ" in text or "Ñ" in text])
    document["enye"] = list({word for word in words_keeping_enye(with_enye) if "ñ" in word})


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


def _identifiers(member: Member) -> list[str]:
    description = member.description
    copy_terms = list(filter(None, map(number_term, member.numbers)))
    return [
        *map(isbn_term, description.isbns + description.cancelled_isbns),
        *map(number_term, description.issns + description.numbers),
        *(library_term(library, term) for term in copy_terms for library in (0, member.library_id)),
    ]


def _distinct(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys([text for group in groups for text in group if text]))
