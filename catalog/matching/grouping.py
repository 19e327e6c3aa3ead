"""Decides which title a record belongs to, given the candidates that its keys found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from catalog.matching.compare import Comparison, Verdict, compare
from catalog.matching.findings import Effect
from catalog.matching.profile import Profile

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
        found = [compare(profile, each, stop_at_veto=True) for each in candidates[title_id]]
        if all(each.verdict is Verdict.DIFFERENT for each in found):
            continue
        same = [each for each in found if each.verdict is Verdict.SAME]
        if same and not _objections(found, same):
            fitting[title_id] = max(same, key=_score)
        elif same:
            # The reviewer needs to see what stands in the way, not what agrees.
            in_full = [compare(profile, each) for each in candidates[title_id]]
            doubtful[title_id] = max(_objections(in_full, same), key=_score)
        elif not any(each.conflict for each in found):
            reviews = (each for each in found if each.verdict is Verdict.REVIEW)
            doubtful[title_id] = max(reviews, key=_score)

    chosen = _settle(profile, fitting, candidates)
    doubtful |= {key: found for key, found in fitting.items() if key not in chosen}
    reviews_by_score = sorted(doubtful.items(), key=lambda item: (-item[1].score, item[0]))
    return Choice(
        join=chosen[0] if chosen else None,
        merge=tuple(chosen[1:]),
        review=tuple(Review(*item) for item in reviews_by_score[:MOST_REVIEWS]),
    )


def _score(comparison: Comparison) -> int:
    return comparison.score


def _objections(found: list[Comparison], same: list[Comparison]) -> list[Comparison]:
    """Vetoes, and doubts about an aspect on which the matching members are silent.

    So a record with no year cannot link two years, while one ISBN can link its reprints.
    """
    settled = {aspect for each in same for aspect in each.aspects(Effect.AGREES, Effect.TOLERATED)}
    return [each for each in found if each.conflict or each.aspects(Effect.DOUBT) - settled]


def _settle(
    profile: Profile, fitting: dict[int, Comparison], candidates: Mapping[int, Sequence[Profile]]
) -> list[int]:
    """All the fitting titles if they can be one. Otherwise none, unless an identifier or the
    record's own twin singles one out."""
    if all(
        _can_be_one(candidates[one], candidates[other], [fitting[one], fitting[other]])
        for one, other in combinations(fitting, 2)
    ):
        return list(fitting)
    twins = [key for key in fitting if profile in candidates[key]]
    identified = [
        key for key, found in fitting.items() if found.aspects(Effect.AGREES) & {"isbn", "issn"}
    ]
    return twins[:1] or (identified if len(identified) == 1 else [])


def _can_be_one(
    some: Sequence[Profile], others: Sequence[Profile], links: list[Comparison]
) -> bool:
    found = [compare(one, other, stop_at_veto=True) for one in some for other in others]
    # The newcomer settles a doubt between the two only by a fact it shares with both.
    first, second = (each.aspects(Effect.AGREES, Effect.TOLERATED) for each in links)
    return not any(each.conflict or each.aspects(Effect.DOUBT) - (first & second) for each in found)
