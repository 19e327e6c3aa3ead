"""A title as lists and shelves show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext

from catalog.models import Organisation
from catalog.records.description import Description, joined
from catalog.search.facets import code_label
from catalog.search.hits import Hit, load_hits
from opac.covers import Cover, cover_of
from opac.places import url_within

_AUTHORS_NAMED = 3
_LIBRARIES_NAMED = 3


@dataclass(frozen=True, slots=True)
class Entry:
    hit: Hit
    url: str

    @property
    def id(self) -> int:
        return self.hit.title_id

    @property
    def description(self) -> Description:
        return self.hit.description

    @property
    def title(self) -> str:
        return self.description.title or gettext("Untitled")

    @property
    def cover(self) -> Cover:
        return cover_of(self.description)

    @property
    def authors(self) -> str:
        names = [each.name for each in self.description.authors]
        return "; ".join(names[:_AUTHORS_NAMED]) + ("…" if names[_AUTHORS_NAMED:] else "")

    @property
    def publication(self) -> str:
        described = self.description
        publisher = next(iter(described.publishers), "")
        return joined(" · ", str(described.year or ""), publisher, described.edition)

    @property
    def material(self) -> str:
        return code_label("material", self.description.material)

    @property
    def few_libraries(self) -> str:
        """Their names, unless they are too many to list."""
        libraries = self.hit.libraries
        return "" if libraries[_LIBRARIES_NAMED:] else " · ".join(each.name for each in libraries)


def load_entries(title_ids: Sequence[int], place: Organisation | None) -> list[Entry]:
    hits = load_hits(title_ids, place) if title_ids else []
    return [Entry(hit, url_within(place, "title", hit.title_id)) for hit in hits]
