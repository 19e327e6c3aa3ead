"""The records that a screen works on: those ticked in the list, or all that its search finds."""

from dataclasses import dataclass

from django.http import HttpRequest, QueryDict

from catalog.models import CatalogRecord, Organisation
from catalog.search.plain import parse_plain
from catalog.search.records import RecordSearch, every_record_id

_PARAMETERS = ("q", "mode", "state", "record")


@dataclass(frozen=True, slots=True)
class Selection:
    """`parameters` carries it to the next screen, in a link or in hidden inputs."""

    organisation: Organisation
    parameters: QueryDict

    @property
    def is_everything(self) -> bool:
        return not any(self.parameters.get(name) for name in ("q", "state", "record"))

    def search(self) -> RecordSearch:
        """Raises ProblemError if the query cannot be read."""
        libraries = list(self.organisation.libraries().values_list("id", flat=True))
        query = parse_plain(self.parameters.get("q", ""))
        return RecordSearch(libraries, query, list(filter(None, self.parameters.getlist("state"))))

    def record_ids(self) -> list[int]:
        """Live records of this organisation only, oldest first."""
        records = CatalogRecord.objects.live().filter(library__in=self.organisation.libraries())
        if ticked := self.parameters.getlist("record"):
            records = records.filter(id__in=[each for each in ticked if each.isdecimal()])
        elif not self.is_everything:
            return every_record_id(self.search())
        return list(records.order_by("id").values_list("id", flat=True))


def selection_from(request: HttpRequest, organisation: Organisation) -> Selection:
    """From the address or, failing that, from a posted form."""
    given = request.GET if any(name in request.GET for name in _PARAMETERS) else request.POST
    parameters = QueryDict(mutable=True)
    for name in _PARAMETERS:
        parameters.setlist(name, given.getlist(name))
    return Selection(organisation, parameters)
