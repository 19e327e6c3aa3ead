"""What a list of results shows of each title, read from the database, which has the last word
on what is visible."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import orjson

from catalog.models import Organisation
from catalog.models.directory import directory
from catalog.models.sql import id_array, select_often
from catalog.records.description import Description
from catalog.search.titles import Found


@dataclass(frozen=True, slots=True)
class Hit:
    title_id: int
    record_id: int
    description: Description
    call_number: str  # only inside one library's catalogue
    libraries: list[Organisation]


def load_hits(title_ids: Sequence[int], within: Organisation | None = None) -> list[Hit]:
    """In the order given. Inside a library's catalogue, its own record describes the title."""
    own_library = within.pk if within and within.is_library else 0
    rows = select_often(
        """
        SELECT best.title_id, best.id, described, library_id, call_number, libraries
        FROM (
            SELECT title_id, array_agg(DISTINCT library_id) AS libraries,
                (array_agg(id ORDER BY parent_id IS NOT NULL, library_id <> %s, richness DESC, id)
                )[1] AS id
            FROM catalog_catalogrecord WHERE title_id = ANY(%s::bigint[]) AND visible
            GROUP BY title_id
        ) best JOIN catalog_catalogrecord USING (id)
        """,
        own_library,
        id_array(title_ids),
    )
    in_order = directory().in_order
    hits = {
        title_id: Hit(
            title_id,
            record_id,
            Description.from_json(orjson.loads(described)),
            call_number if library_id == own_library else "",
            in_order(libraries),
        )
        for title_id, record_id, described, library_id, call_number, libraries in rows
    }
    return [hits[each] for each in title_ids if each in hits]


def results_as_json(found: Found, hits: Sequence[Hit]) -> dict[str, Any]:
    """The answer of both `fichero search --json` and `/api/search`."""
    return {
        "total": found.total,
        "results": [
            {
                "id": hit.title_id,
                "title": hit.description.title,
                "authors": [author.name for author in hit.description.authors],
                "year": hit.description.year,
                "libraries": [library.code for library in hit.libraries],
            }
            for hit in hits
        ],
        "facets": {
            name: [{"value": v.value, "label": v.label, "count": v.count} for v in values]
            for name, values in found.facets.items()
        },
    }
