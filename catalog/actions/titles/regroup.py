"""Applies today's rules to the whole catalogue."""

from collections.abc import Callable
from typing import NamedTuple

from catalog.actions.permissions import Actor, person_of, require_role
from catalog.models import CatalogRecord, Organisation, Title
from catalog.models.people import Role
from catalog.storage.regrouping import whole_titles
from catalog.storage.writer import writing

_RECORDS_A_BATCH = 500


class Regrouped(NamedTuple):
    records: int
    moved: int


def regroup_catalogue(actor: Actor, progress: Callable[[float], None]) -> Regrouped:
    """Each batch is a write of its own: work goes on meanwhile, and stopping does no harm."""
    if (network := Organisation.objects.filter(kind=Organisation.Kind.NETWORK).first()) is None:
        return Regrouped(0, 0)
    require_role(actor, network, Role.ADMINISTRATOR)
    live = CatalogRecord.objects.live()
    last = Title.objects.order_by("-id").values_list("id", flat=True).first() or 0
    reached = moved = 0
    while reached < last:
        with writing(person_of(actor)) as writer:
            before, reached = whole_titles(reached, last, _RECORDS_A_BATCH)
            writer.refresh(before)
            writer.regroup(before)
        after = live.filter(id__in=before).values_list("id", "title")
        moved += sum(before[id_] != title_id for id_, title_id in after)
        progress(reached / last)
    return Regrouped(live.count(), moved)
