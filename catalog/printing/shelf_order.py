"""Which books stand out of order, given their shelf keys in the order they were scanned."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

# So many books that all go back together are another shelf, not a mistake.
_NEW_SHELF = 4


def out_of_order(keys: Sequence[str]) -> set[int]:
    """The places of the fewest books to move so that each shelf is in order."""
    misplaced = set(range(len(keys)))
    for shelf in _shelves(keys):
        misplaced -= set(_longest_in_order(keys, shelf))
    return misplaced


def _shelves(keys: Sequence[str]) -> Iterator[range]:
    start = 0
    for place in range(_NEW_SHELF, len(keys) - _NEW_SHELF + 1):
        before, after = keys[place - _NEW_SHELF : place], keys[place : place + _NEW_SHELF]
        if place - start >= _NEW_SHELF and min(before) > max(after):
            yield range(start, place)
            start = place
    yield range(start, len(keys))


def _longest_in_order(keys: Sequence[str], places: range) -> Iterator[int]:
    ends: list[int] = []  # for each length, where the run with the lowest last key ends
    previous: dict[int, int | None] = {}
    for place in places:
        length = bisect_right(ends, keys[place], key=keys.__getitem__)
        previous[place] = ends[length - 1] if length else None
        ends[length : length + 1] = [place]
    last = ends[-1] if ends else None
    while last is not None:
        yield last
        last = previous[last]
