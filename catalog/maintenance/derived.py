"""Brings what is derived from records up to this version, while the catalogue is in use.

Records are described again, then titles are grouped again, and last each node builds its index.
Each batch saves its place in its own transaction, so any process can go on from there.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Literal, NamedTuple

from django.db.models import Max
from django.utils.translation import gettext_noop

from catalog.importing.withholding import withhold_stored
from catalog.matching.editions import grouping, profile
from catalog.models import CatalogRecord, Catalogue, Title
from catalog.records import description
from catalog.search.index import store
from catalog.search.index.rebuilding import share_rebuilt
from catalog.storage.refreshing import refresh
from catalog.storage.regrouping import whole_titles
from catalog.storage.writer import Writer, writing

Stage = Literal["descriptions", "grouping", "index"]
UPGRADING = gettext_noop(
    "The catalogue is being brought up to date in the background. It can be used meanwhile."
)
_BATCH = 250
_LABELS: dict[Stage, str] = {
    "descriptions": gettext_noop("Describing the records"),
    "grouping": gettext_noop("Grouping"),
    "index": gettext_noop("Indexing"),
}


class Progress(NamedTuple):
    stage: Stage
    done: float  # the share of that stage

    @property
    def label(self) -> str:
        return _LABELS[self.stage]


@dataclass(slots=True)
class _Place:
    target: dict[str, int]
    stage: Stage
    reached: int = 0  # the last record or title done


def current_versions() -> dict[str, int]:
    return {
        "description": description.VERSION,
        "profile": profile.VERSION,
        "grouping": grouping.VERSION,
    }


def stamp_new_catalogue() -> None:
    """One that has no versions yet is empty, and this version will write all that it holds."""
    if Catalogue.objects.get_or_create(pk=1)[0].versions is None:
        Catalogue.objects.filter(versions__isnull=True).update(versions=current_versions())


def upgrade_progress() -> Progress | None:
    """None when the database and this node's index are up to date."""
    if place := _place():
        return Progress(place.stage, min(1, place.reached / max(1, _last_id(place.stage))))
    share = share_rebuilt()
    if store.is_outdated() or (share is not None and store.read_state() is None):
        return Progress("index", share or 0)
    return None


def update_records(progress: Callable[[Progress], None] = lambda now: None) -> None:
    """Returns when descriptions, profiles and titles are up to date."""
    while _place():
        with writing(None) as writer:
            if place := _place():  # another process may have moved it on
                _advance(place, writer)
        if now := upgrade_progress():
            progress(now)


def _place() -> _Place | None:
    versions, begun = Catalogue.objects.values_list("versions", "upgrade").first() or (None, None)
    target = current_versions()
    if begun:
        # Work towards other versions has left the records mixed, so it all starts again.
        return _Place(**begun) if begun["target"] == target else _Place(target, "descriptions")
    behind = {name for name in target if versions and versions.get(name) != target[name]}
    if not behind:
        return None
    return _Place(target, "grouping" if behind == {"grouping"} else "descriptions")


def _advance(place: _Place, writer: Writer) -> None:
    last = _last_id(place.stage)
    if place.reached < last:
        step = _describe if place.stage == "descriptions" else _group
        place.reached = step(place.reached, last, writer)
    elif place.stage == "descriptions":
        place = _Place(place.target, "grouping")
    else:
        Catalogue.objects.update(versions=place.target, upgrade=None)
        return
    Catalogue.objects.update(upgrade=asdict(place))


def _describe(after: int, last: int, writer: Writer) -> int:
    """No record changes title yet: its new profile would be compared with others' old ones."""
    waiting = CatalogRecord.objects.filter(id__gt=after).order_by("id")
    ids = list(waiting.values_list("id", flat=True)[:_BATCH])
    writer.reindex(refresh(ids, writer.formats, writer.now).changed)
    withhold_stored(ids, writer)
    return ids[-1]


def _group(after: int, last: int, writer: Writer) -> int:
    records, reached = whole_titles(after, last, _BATCH)
    writer.regroup(records)
    return reached


def _last_id(stage: Stage) -> int:
    model = CatalogRecord if stage == "descriptions" else Title
    return model.objects.aggregate(last=Max("id"))["last"] or 0
