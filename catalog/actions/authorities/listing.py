"""The headings of an organisation's records, published or not, each spelling on its own."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from catalog.models import Organisation
from catalog.models.sql import id_array, select
from catalog.records.description import SUBDIVISION
from catalog.records.text import folded_phrase, sort_key
from catalog.revising.variants import likely_variants
from catalog.search.index.indexer import last_change

_NAMES = "SELECT each->>0 FROM jsonb_array_elements(described->'authors') each WHERE each->>1 "
_HIDDEN = "SELECT each FROM jsonb_array_elements_text(described->'hidden_authors') each"
# A subdivided subject also counts under each of its beginnings.
_SUBJECTS = f"""
    SELECT array_to_string(parts[1:depth], '{SUBDIVISION}')
    FROM jsonb_array_elements_text(described->'subjects') each,
        string_to_array(each, '{SUBDIVISION}') parts, generate_subscripts(parts, 1) depth
"""
_LISTED = {
    # The authors of a book's parts have no kind; an inverted name is a person's.
    "person": f"{_NAMES} = 'person' UNION {_HIDDEN} WHERE position(',' in each) > 0",
    "body": f"{_NAMES} <> 'person'",
    "subject": _SUBJECTS,
}
# A name is also changed where it is a subject.
_CHANGED = {
    "person": f"{_NAMES} = 'person' UNION {_HIDDEN} UNION {_SUBJECTS}",
    "body": f"{_NAMES} <> 'person' UNION {_HIDDEN} UNION {_SUBJECTS}",
    "subject": _SUBJECTS,
}
_USES = """
    FROM catalog_catalogrecord, LATERAL ({}) used (heading)
    WHERE library_id = ANY(%s::bigint[]) AND deleted_at IS NULL
"""


class Heading(NamedTuple):
    text: str
    records: int
    folded: str


def headings_in(organisation: Organisation, kind: str) -> list[Heading]:
    """In alphabetical order. It is remembered until a record changes."""
    return _headings(_libraries(organisation), kind, last_change())


def variants_in(organisation: Organisation, kind: str) -> list[list[Heading]]:
    """The most used first, among the groups and within each."""
    return _variants(_libraries(organisation), kind, last_change())


def records_with(organisation: Organisation, kind: str, headings: Sequence[str]) -> list[int]:
    query = f"SELECT DISTINCT id {_USES.format(_CHANGED[kind])} AND heading = ANY(%s) ORDER BY id"
    return [id_ for (id_,) in select(query, _libraries(organisation), list(headings))]


def _libraries(organisation: Organisation) -> str:
    return id_array(organisation.libraries().order_by("id").values_list("id", flat=True))


@lru_cache(maxsize=6)
def _headings(libraries: str, kind: str, _as_of: int) -> list[Heading]:
    query = f"SELECT heading, count(DISTINCT id) {_USES.format(_LISTED[kind])} GROUP BY heading"
    found = (Heading(text, count, folded_phrase(text)) for text, count in select(query, libraries))
    return sorted(found, key=lambda each: (sort_key(each.text), each.text))


@lru_cache(maxsize=6)
def _variants(libraries: str, kind: str, as_of: int) -> list[list[Heading]]:
    headings = sorted(_headings(libraries, kind, as_of), key=lambda h: (-h.records, -len(h.text)))
    groups = likely_variants([each.text for each in headings], are_people=kind == "person")
    return [[headings[place] for place in group] for group in groups]
