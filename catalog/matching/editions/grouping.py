"""Decides which title a record belongs to, given the candidates that its keys found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from catalog.matching.editions.compare import Comparison, Verdict, compare
from catalog.matching.editions.findings import Effect
from catalog.matching.editions.profile import Profile
from catalog.matching.editions.title_rules import plainly_differ

# Raise this when the same profiles group differently; stored titles are then grouped again.
VERSION = 2
MOST_REVIEWS = 5


class Review(NamedTuple):
    title_id: int
    comparison: Comparison


@dataclass(frozen=True, slots=True)
class Choice:
    join: int | None = None  # None: the record starts a title of its own
    merge: tuple[int, ...] = ()  # further titles that the record shows to be the one it joins
    review: tuple[Review, ...] = ()  # the likeliest first


def choose_title(profile: Profile, candidates: Mapping[int, Sequence[Profile]]) -> Choice:
    """`candidates` gives each title's id and the distinct profiles of its members."""
    fitting: dict[int, Comparison] = {}
    doubtful: dict[int, Comparison] = {}
    for title_id in sorted(candidates):
        if not (found := _compared(profile, candidates[title_id])):
            continue
        if same := [each for each in found if each.verdict is Verdict.SAME]:
            settled = set[str]().union(*map(_settled_by, same))
            # A reviewer needs to see what stands in the way, not what agrees.
            if objections := [each for each in found if _objects(each, settled)]:
                doubtful[title_id] = max(objections, key=_score)
            else:
                fitting[title_id] = max(same, key=_score)
        elif not any(each.conflict for each in found):
            reviews = (each for each in found if each.verdict is Verdict.REVIEW)
            doubtful[title_id] = max(reviews, key=_score)

    chosen = _among_fitting(profile, fitting, candidates)
    doubtful |= {key: found for key, found in fitting.items() if key not in chosen}
    reviews_by_score = sorted(doubtful.items(), key=lambda item: (-item[1].score, item[0]))
    return Choice(
        join=chosen[0] if chosen else None,
        merge=tuple(chosen[1:]),
        review=tuple(Review(*item) for item in reviews_by_score[:MOST_REVIEWS]),
    )


def _compared(profile: Profile, members: Sequence[Profile]) -> list[Comparison]:
    """With each member in full; with none if all of them are different, as most are."""
    for near in members:
        if plainly_differ(profile, near):
            continue
        found = compare(profile, near, stop_at_veto=True)
        if found.verdict is not Verdict.DIFFERENT:
            return [found if each is near else compare(profile, each) for each in members]
    return []


def _score(comparison: Comparison) -> int:
    return comparison.score


def _settled_by(match: Comparison) -> set[str]:
    return match.aspects(Effect.AGREES, Effect.TOLERATED)


def _objects(found: Comparison, settled: set[str]) -> bool:
    """Any veto objects, and so does a doubt about an aspect that no match has settled.

    Years alone can be settled despite a veto: a record with no year cannot link two printings,
    but a dated one that matches both, as by their ISBN, can.
    """
    vetoes = found.aspects(Effect.VETO) - (settled & {"year"})
    return bool(vetoes or found.aspects(Effect.DOUBT) - settled)


def _among_fitting(
    profile: Profile, fitting: dict[int, Comparison], candidates: Mapping[int, Sequence[Profile]]
) -> list[int]:
    """All the fitting titles if they can be one. Otherwise none, unless an identifier or the
    record's own twin singles one out."""
    settled = {key: _settled_by(found) for key, found in fitting.items()}
    if all(
        _can_be_one(candidates[one], candidates[other], settled[one] & settled[other])
        for one, other in combinations(fitting, 2)
    ):
        return list(fitting)
    twins = [key for key in fitting if profile in candidates[key]]
    identified = [
        key for key, found in fitting.items() if found.aspects(Effect.AGREES) & {"isbn", "issn"}
    ]
    return twins[:1] or (identified if len(identified) == 1 else [])


def _can_be_one(some: Sequence[Profile], others: Sequence[Profile], settled: set[str]) -> bool:
    return not any(_objects(compare(one, other), settled) for one in some for other in others)
