"""The operator's expert search: the formats' own keys, answered with public titles."""

from catalog.models import Organisation
from catalog.search.isis.stored import visible_titles
from catalog.search.query.tree import Among, Everything, Node
from catalog.search.records import RecordSearch, every_record_id


def titles_of_records(query: Node, within: Organisation | None) -> Node:
    """A query for the titles of the visible records that the staff search finds."""
    if query == Everything():
        return query
    libraries = within.libraries() if within else Organisation.objects.filter(kind="library")
    search = RecordSearch(list(libraries.values_list("id", flat=True)), query)
    return Among(tuple(visible_titles(every_record_id(search))))
