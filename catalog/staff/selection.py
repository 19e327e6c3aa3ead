"""The records that a screen works on: those ticked in the list, or all that its search finds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from django.http import HttpRequest, QueryDict

from catalog.models import CatalogRecord, Organisation
from catalog.records.problems import ProblemError, gettext_noop
from catalog.search.isis import parse_isis
from catalog.search.query.plain import parse_plain
from catalog.search.query.tree import Node
from catalog.search.records import RecordSearch, every_record_id
from catalog.staff.expert.searching import lasting_expression

MOST_TICKED = 1000
_MOST_SPELLED_OUT = 20
_PARAMETERS = ("q", "mode", "state", "record")
_ID = re.compile(r"[0-9]{1,18}")
# Many ids in one value: "x", then the steps from each to the next in hexadecimal.
_PACKED = re.compile(r"x[0-9a-f]{1,12}(?:\.[0-9a-f]{1,12})*")


@dataclass(frozen=True, slots=True)
class Selection:
    """`parameters` carries it to the next screen, in a link or in hidden inputs."""

    organisation: Organisation
    parameters: QueryDict
    request: HttpRequest | None = None  # an ISIS search may name the person's earlier ones

    @property
    def is_everything(self) -> bool:
        return not any(self.parameters.get(name) for name in ("q", "state", "record"))

    @property
    def is_ticked(self) -> bool:
        return bool(self.parameters.getlist("record"))

    @property
    def is_isis(self) -> bool:
        return self.parameters.get("mode") == "isis"

    def expression(self) -> str:
        """What was typed, with earlier searches (`#2`) spelled out so that it can be kept."""
        typed = self.parameters.get("q", "")
        if typed and self.is_isis and self.request:
            return lasting_expression(self.request, self.organisation, typed)
        return typed

    def search(self, query: Node | None = None) -> RecordSearch:
        """Raises ProblemError if the query cannot be read. `query` is it, if already read."""
        libraries = list(self.organisation.libraries().values_list("id", flat=True))
        return RecordSearch(libraries, query or self._query(), self.parameters.getlist("state"))

    def record_ids(self) -> list[int]:
        """Live records of this organisation only, oldest first."""
        records = CatalogRecord.objects.live().filter(library__in=self.organisation.libraries())
        if self.is_ticked:
            records = records.filter(id__in=ticked_ids(self.parameters.getlist("record")))
        elif not self.is_everything:
            return every_record_id(self.search())
        return list(records.order_by("id").values_list("id", flat=True))

    def _query(self) -> Node:
        typed = self.expression()
        return parse_isis(typed) if typed and self.is_isis else parse_plain(typed)


def selection_from(request: HttpRequest, organisation: Organisation) -> Selection:
    """From the address or, failing that, from a posted form."""
    given = request.GET if any(name in request.GET for name in _PARAMETERS) else request.POST
    parameters = QueryDict(mutable=True)
    for name in _PARAMETERS:
        values = (each.replace("\0", "").strip() for each in given.getlist(name))
        parameters.setlist(name, list(filter(None, values)))
    return Selection(organisation, parameters, request)


def ticked_ids(values: Iterable[str]) -> list[int]:
    """From values that each hold ids separated by spaces, or come from `ticked_parameters`."""
    ids: set[int] = set()
    for value in values:
        if _PACKED.fullmatch(value):
            ids.update(accumulate(int(step, 16) for step in value[1:].split(".")))
        else:
            ids.update(int(each) for each in value.split() if _ID.fullmatch(each))
    return sorted(ids)


def ticked_parameters(ids: list[int]) -> QueryDict:
    """Short enough for an address, however many are ticked. `ids` are in ascending order."""
    if len(ids) > MOST_TICKED:
        message = gettext_noop(
            "At most %(limit)s records can be ticked. For more, work on all that a search finds."
        )
        raise ProblemError.of("too-many-ticked", message, limit=MOST_TICKED)
    parameters = QueryDict(mutable=True)
    if len(ids) <= _MOST_SPELLED_OUT:
        parameters.setlist("record", list(map(str, ids)))
    else:
        parameters["record"] = "x" + ".".join(f"{two - one:x}" for one, two in pairwise([0, *ids]))
    return parameters
