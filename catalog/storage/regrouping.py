"""Finds the title again for records that changed, were deleted or came back."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import Q

from catalog.matching.editions.keys import candidate_keys
from catalog.matching.editions.profile import Profile
from catalog.models import CatalogRecord, Decision, DoubtfulPair, Title
from catalog.storage.grouping import Grouper, drop_settled_doubts


def regroup(record_ids: Collection[int]) -> set[int]:
    """Returns every title whose members changed."""
    changed, weakened = _place_again(record_ids)
    # The record that left may have been all that held the others together.
    left_behind = CatalogRecord.objects.live().filter(title__in=weakened, parent=None)
    return changed | _place_again(list(left_behind.values_list("id", flat=True)))[0]


def whole_titles(after: int, up_to: int, about: int) -> tuple[dict[int, int], int]:
    """About so many live records of the next titles, each with its title, and the last title.

    Regrouped together, the members that still agree keep their address.
    """
    waiting = CatalogRecord.objects.live().filter(title__gt=after, title__lte=up_to)
    titles = waiting.order_by("title_id").values_list("title", flat=True)
    reached = next(iter(titles[about - 1 : about]), up_to)
    return dict(waiting.filter(title__lte=reached).values_list("id", "title")), reached


def _place_again(record_ids: Collection[int]) -> tuple[set[int], set[int]]:
    """Returns the titles whose members changed, and those left with unlike members after losing
    a profile."""
    if not record_ids:
        return set(), set()
    records = CatalogRecord.objects.only(
        "title", "earlier_title", "parent", "profile", "deleted_at"
    )
    # Those that were always in their title come first, and so keep its address.
    rows = sorted(records.filter(id__in=record_ids), key=lambda r: (bool(r.earlier_title), r.pk))
    former = {row.pk: row.title_id for row in rows}
    together, apart = _decided(record_ids)
    members = [row for row in rows if not row.deleted_at and not row.parent_id]
    # A person put these with another member of their title, so no rule may take them out.
    held = {row.pk for row in members if row.title_id in together[row.pk].values()}
    profiles = {row.pk: Profile.from_json(row.profile) for row in members if row.pk not in held}
    keys = {id_: candidate_keys(profile) for id_, profile in profiles.items()}

    grouper = Grouper()
    grouper.prepare((key for each in keys.values() for key in each), len(profiles))
    had = _leave_titles(grouper, set(former.values()), profiles)
    earlier = _earlier_titles(members)
    grouper.load(earlier.values())
    placed: dict[int, int] = {}
    for id_, profile in profiles.items():
        # Of two records that move together, the later one keeps away from the earlier.
        avoiding = [
            placed.get(other, title)
            for other, title in apart[id_].items()
            if other in placed or other not in profiles
        ]
        placed[id_] = grouper.place(
            id_,
            profile,
            keys[id_],
            avoiding=avoiding,
            former_title=former[id_],
            earlier_title=earlier.get(id_),
        )
    subordinates = [row for row in rows if row.parent_id and not row.deleted_at]
    placed |= _with_their_parents(grouper, subordinates, placed)
    for id_, title_id in placed.items():
        left = grouper.final(former[id_])
        if left != grouper.final(title_id) and not grouper.profiles[left]:
            grouper.merge(grouper.final(title_id), left)

    DoubtfulPair.objects.filter(record__in=record_ids).delete()
    taken_back = [each for each in earlier.values() if grouper.profiles[each]]
    Title.objects.filter(id__in=taken_back).update(merged_into=None)
    changed = grouper.flush() | {row.title_id for row in rows if row.deleted_at}
    for id_, title_id in placed.items():
        title_id = grouper.final(title_id)
        if title_id != former[id_] or title_id != grouper.final(former[id_]):
            CatalogRecord.objects.filter(Q(id=id_) | Q(parent=id_)).update(title=title_id)
            changed |= {title_id, former[id_]}
    drop_settled_doubts({*changed, *former.values()})
    has = {grouper.final(id_): set(grouper.profiles[grouper.final(id_)]) for id_ in had}
    weakened = {id_ for id_, now in has.items() if len(now) > 1 and had.get(id_, now) - now}
    return changed, weakened


def _earlier_titles(rows: Sequence[CatalogRecord]) -> dict[int, int]:
    """Of the records whose earlier address still leads to where they are."""
    merged = Title.objects.filter(id__in=[row.earlier_title for row in rows if row.earlier_title])
    leads_to = dict(merged.values_list("id", "merged_into"))
    return {
        row.pk: row.earlier_title
        for row in rows
        if row.earlier_title and leads_to.get(row.earlier_title) == row.title_id
    }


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


def _leave_titles(
    grouper: Grouper, title_ids: set[int], leaving: Collection[int]
) -> dict[int, set[Profile]]:
    """Returns the profiles that the titles had."""
    grouper.load(title_ids)
    had = {title_id: set(grouper.profiles[title_id]) for title_id in title_ids}
    staying = CatalogRecord.objects.live().filter(title__in=title_ids, parent=None)
    remaining: dict[int, list[Profile]] = {title_id: [] for title_id in title_ids}
    for title_id, stored in (
        staying.exclude(id__in=leaving).values_list("title", "profile").distinct()
    ):
        remaining[title_id].append(Profile.from_json(stored))
    for title_id, profiles in remaining.items():
        grouper.set_profiles(title_id, profiles)
    return had


def _with_their_parents(
    grouper: Grouper, subordinates: Sequence[CatalogRecord], placed: dict[int, int]
) -> dict[int, int]:
    parents = CatalogRecord.objects.filter(id__in=[row.parent_id for row in subordinates])
    titles = dict(parents.values_list("id", "title")) | placed
    found = {row.pk: titles[row.parent_id] for row in subordinates if row.parent_id}
    grouper.load(set(found.values()))
    return found
