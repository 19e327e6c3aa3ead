"""Moves records between titles on a person's word. Only their title changes."""

from collections.abc import Collection

from django.db.models import Q

from catalog.matching.editions.profile import Profile
from catalog.models import CatalogRecord, Title
from catalog.models.records import RecordQuerySet
from catalog.storage.grouping import Grouper, drop_settled_doubts
from catalog.storage.writer import Writer


def members_of(title_id: int) -> RecordQuerySet:
    """Subordinate records are not members: they follow their parent."""
    return CatalogRecord.objects.live().filter(title=title_id, parent=None)


def member_ids(title_id: int) -> set[int]:
    return set(members_of(title_id).values_list("id", flat=True))


def join_titles(writer: Writer, kept: int, gone: int) -> None:
    grouper = Grouper()
    grouper.load([kept, gone])
    grouper.merge(kept, gone)
    touched = grouper.flush()
    drop_settled_doubts(touched)
    writer.reindex({}, touched)


def move_out(
    writer: Writer, title_id: int, record_ids: Collection[int], back_to: int | None = None
) -> int:
    """Returns their title: `back_to` if that address still redirects here, or else a new one."""
    revived = Title.objects.filter(id=back_to or 0, merged_into=title_id).update(merged_into=None)
    target = back_to if back_to and revived else Title.objects.create().pk
    moving = Q(id__in=record_ids) | Q(parent__in=record_ids)
    CatalogRecord.objects.filter(moving).update(title=target)
    grouper = Grouper()
    grouper.load([title_id, target])
    for each in (title_id, target):
        stored = members_of(each).values_list("profile", flat=True).distinct()
        grouper.set_profiles(each, map(Profile.from_json, stored))
    grouper.flush()
    writer.reindex({}, [title_id, target])
    return target
