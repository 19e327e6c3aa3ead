"""A title as lists and shelves show it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.functional import cached_property
from django.utils.translation import gettext

from catalog.models import Organisation
from catalog.records.description import Description, joined
from catalog.search.facets.definitions import code_label
from catalog.titles.hits import Hit, call_numbers, load_hits
from opac.lists.covers import Cover, cover_of
from opac.scope import title_url

_AUTHORS_NAMED = 3


@dataclass(frozen=True)
class Entry:
    hit: Hit
    url: str
    whereabouts: Sequence[tuple[str, str]] = ()  # library names and call numbers

    @property
    def id(self) -> int:
        return self.hit.title_id

    @property
    def description(self) -> Description:
        return self.hit.description

    @cached_property
    def title(self) -> str:
        return self.description.title or gettext("Untitled")

    @property
    def cover(self) -> Cover:
        return cover_of(self.description)

    @cached_property
    def authors(self) -> str:
        names = [each.name for each in self.description.authors]
        first = "; ".join(names[:_AUTHORS_NAMED])
        if len(names) > _AUTHORS_NAMED:
            return gettext("%(names)s and others") % {"names": first}
        return first

    @cached_property
    def publication(self) -> str:
        described = self.description
        publisher = next(iter(described.publishers), "")
        return joined(" · ", str(described.year or ""), publisher, described.edition)

    @property
    def material(self) -> str:
        return code_label("material", self.description.material)


def load_entries(title_ids: Sequence[int], place: Organisation | None) -> list[Entry]:
    hits = load_hits(title_ids, place) if title_ids else []
    return [Entry(hit, title_url(place, hit.title_id)) for hit in hits]


def with_whereabouts(entries: Sequence[Entry], most_libraries: int) -> list[Entry]:
    """Name each library and its call number, for the titles that few libraries hold."""
    few = {each.id for each in entries if len(each.hit.libraries) <= most_libraries}
    marks = call_numbers(few)

    def located(entry: Entry) -> Entry:
        places = [(at.name, marks.get((entry.id, at.pk), "")) for at in entry.hit.libraries]
        return replace(entry, whereabouts=places)

    return [located(each) if each.id in few else each for each in entries]
