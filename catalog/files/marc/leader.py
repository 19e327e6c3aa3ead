"""The MARC leader as it is stored: without what belongs to one copy of a record in one file."""

import re

SIZE = 24
_DEFAULT = "00000nam a2200000   4500"
_UNPRINTABLE = re.compile("[^ -~]")


def normal_leader(leader: str, *, coding: str = "a") -> str:
    """Length and base address zeroed, and position 09 set unless `coding` is empty."""
    if not (leader.isascii() and leader.isprintable()):
        leader = _UNPRINTABLE.sub(" ", leader)
    leader = leader[:SIZE] + _DEFAULT[len(leader) :]
    return f"00000{leader[5:9]}{coding or leader[9]}{leader[10:12]}00000{leader[17:]}"
