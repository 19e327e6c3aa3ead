"""Finds the title again for records that changed, were deleted or came back."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import Q

from catalog.matching.editions.keys import candidate_keys
from catalog.matching.editions.profile import Profile
from catalog.models import CatalogRecord, Decision, DoubtfulPair
from catalog.storage.grouping import Grouper, drop_settled_doubts


def regroup(record_ids: Collection[int]) -> set[int]:
    """Returns every title whose members changed."""
    if not record_ids:
        return set()
    records = CatalogRecord.objects.only("title", "parent", "profile", "deleted_at")
    rows = list(records.filter(id__in=record_ids).order_by("id"))
    former = {row.pk: row.title_id for row in rows}
    together, apart = _decided(record_ids)
    members = [row for row in rows if not row.deleted_at and not row.parent_id]
    # A person put these with another member of their title, so no rule may take them out.
    held = {row.pk for row in members if row.title_id in together[row.pk].values()}
    profiles = {row.pk: Profile.from_json(row.profile) for row in members if row.pk not in held}
    keys = {id_: candidate_keys(profile) for id_, profile in profiles.items()}

    grouper = Grouper()
    grouper.prepare((key for each in keys.values() for key in each), len(profiles))
    _leave_titles(grouper, set(former.values()), profiles)
    placed: dict[int, int] = {}
    for id_, profile in profiles.items():
        # Of two records that move together, the later one keeps away from the earlier.
        avoiding = [
            placed.get(other, title)
            for other, title in apart[id_].items()
            if other in placed or other not in profiles
        ]
        placed[id_] = grouper.place(
            id_, profile, keys[id_], avoiding=avoiding, former_title=former[id_]
        )
    subordinates = [row for row in rows if row.parent_id and not row.deleted_at]
    placed |= _with_their_parents(grouper, subordinates, placed)
    for id_, title_id in placed.items():
        left = grouper.final(former[id_])
        if left != grouper.final(title_id) and not grouper.profiles[left]:
            grouper.merge(grouper.final(title_id), left)

    DoubtfulPair.objects.filter(record__in=record_ids).delete()
    touched = grouper.flush() | set(former.values())
    for id_, title_id in placed.items():
        touched.add(title_id := grouper.final(title_id))
        if title_id != former[id_] or title_id != grouper.final(former[id_]):
            CatalogRecord.objects.filter(Q(id=id_) | Q(parent=id_)).update(title=title_id)
    drop_settled_doubts(touched)
    return touched


def _decided(
    record_ids: Collection[int],
) -> tuple[dict[int, dict[int, int]], dict[int, dict[int, int]]]:
    """For each record, the live records (and their titles) said to be the same, and not to be."""
    together: dict[int, dict[int, int]] = defaultdict(dict)
    apart: dict[int, dict[int, int]] = defaultdict(dict)
    for near, far in (("record", "other"), ("other", "record")):
        standing = Decision.objects.filter(
            **{f"{near}__in": record_ids, f"{far}__deleted_at": None}, reversed_at=None
        )
        for same, one, other, title in standing.values_list("same", near, far, f"{far}__title"):
            (together if same else apart)[one][other] = title
    return together, apart


def _leave_titles(grouper: Grouper, title_ids: set[int], leaving: Collection[int]) -> None:
    grouper.load(title_ids)
    staying = CatalogRecord.objects.live().filter(title__in=title_ids, parent=None)
    remaining: dict[int, list[Profile]] = {title_id: [] for title_id in title_ids}
    for title_id, stored in (
        staying.exclude(id__in=leaving).values_list("title", "profile").distinct()
    ):
        remaining[title_id].append(Profile.from_json(stored))
    for title_id, profiles in remaining.items():
        grouper.set_profiles(title_id, profiles)


def _with_their_parents(
    grouper: Grouper, subordinates: Sequence[CatalogRecord], placed: dict[int, int]
) -> dict[int, int]:
    parents = CatalogRecord.objects.filter(id__in=[row.parent_id for row in subordinates])
    titles = dict(parents.values_list("id", "title")) | placed
    found = {row.pk: titles[row.parent_id] for row in subordinates if row.parent_id}
    grouper.load(set(found.values()))
    return found
