"""Titles that a person merged hold descriptions which the rules would keep apart."""

from collections.abc import Collection, Sequence

from catalog.matching.editions.compare import Verdict, compare
from catalog.matching.editions.findings import Effect
from catalog.matching.editions.profile import Profile
from catalog.models import Decision


def merged_by_hand(title_ids: Collection[int]) -> set[int]:
    merges = Decision.objects.filter(same=True, reversed_at=None)
    if not merges.exists():
        return set()
    return set(merges.filter(record__title__in=title_ids).values_list("record__title", flat=True))


def nearest_side(profile: Profile, members: Sequence[Profile]) -> Sequence[Profile]:
    """The members that a newcomer must agree with: its closest match, and those that agree with
    that one. The person has already accepted how the rest differ."""
    found = {each: compare(profile, each, stop_at_veto=True) for each in members}
    matches = [each for each in members if found[each].verdict is Verdict.SAME]
    if not matches:
        return members
    closest = max(matches, key=lambda each: (each == profile, found[each].score))
    return [
        each
        for each in members
        if each == closest or not compare(closest, each).aspects(Effect.VETO, Effect.DOUBT)
    ]
