"""Puts a file's copies of a book together with those that the library has."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from catalog.models import Import
from catalog.models.items import COPY_COLUMNS
from catalog.records.copy import Copy, Status, inventory_key

Update = Callable[[Copy, Copy], Copy]


class MergedCopies(NamedTuple):
    copies: list[Copy]
    # Whether adding and restating differ, and nobody has said which is meant.
    is_ambiguous: bool = False
    unlisted: Sequence[str] = ()  # the numbers of the copies that restating would remove


def merge_copies(
    stored: Sequence[Copy],
    arriving: Sequence[Copy],
    meaning: str,
    update: Update,
    *,
    is_resend: bool = False,
) -> MergedCopies:
    """`meaning` is one of Import.Copies. When it is blank, no copy is removed and none doubled."""
    by_number = defaultdict(list)
    for at, copy in reversed(list(enumerate(stored))):
        by_number[number_of(copy)].append(at)
    copies, unpaired, paired = list(stored), [], set()
    for copy in arriving:
        if (number := number_of(copy)) and by_number[number]:
            paired.add(at := by_number[number].pop())
            copies[at] = update(stored[at], copy)
        else:
            unpaired.append(copy)
    if meaning == Import.Copies.ADD:
        return MergedCopies(copies + unpaired)

    left = [
        at for at, copy in enumerate(stored) if at not in paired and copy.status != Status.WITHDRAWN
    ]
    # A copy with no number, on either side, may be any of the other side's.
    plain = [at for at in reversed(left) if not number_of(stored[at])]
    numbered = [at for at in reversed(left) if number_of(stored[at])]
    new, is_guessed = [], False
    for copy in sorted(unpaired, key=lambda each: not number_of(each)):
        if candidates := plain or (numbered if not number_of(copy) else []):
            at, is_guessed = candidates.pop(), True
            copies[at] = update(stored[at], copy)
        else:
            new.append(copy)
    unlisted = {*plain, *numbered}
    if meaning == Import.Copies.REPLACE:
        return MergedCopies([each for at, each in enumerate(copies) if at not in unlisted] + new)
    if unlisted and is_guessed:
        # What the file says of five copies of thirty cannot be put on any five.
        copies = [each if at in paired else stored[at] for at, each in enumerate(copies)]
        new = [each for each in unpaired if number_of(each)]
    numbers = [stored[at].inventory or stored[at].barcode for at in sorted(numbered)]
    return MergedCopies(copies + new, bool(unlisted) or (is_guessed and not is_resend), numbers)


def number_of(copy: Copy) -> str:
    return inventory_key(copy.inventory or copy.barcode)


def with_stated_values(stored: Copy, arriving: Copy, *, states_status: bool = True) -> Copy:
    stated = {name: value for name in COPY_COLUMNS if (value := getattr(arriving, name))}
    if not states_status:
        del stated["status"]
    if number_of(stored) == number_of(arriving):
        stated.pop("inventory", None)  # as it was written, with its zeros
    return replace(stored, **stated)
