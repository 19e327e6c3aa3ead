"""CEPAL's four blocks, and which of them a record describes."""

from typing import NamedTuple

from catalog.formats.common.isis_values import Occurrences


class Block(NamedTuple):
    """The tags of one level; blank where it has no such field."""

    letter: str
    persons: str
    bodies: str
    title: str
    translation: str
    extent: str


ANALYTIC = Block("a", "010", "011", "012", "013", "014")
MONOGRAPH = Block("m", "016", "017", "018", "019", "020")
COLLECTION = Block("c", "023", "024", "025", "026", "027")
SERIAL = Block("s", "", "029", "030", "", "")
BLOCKS = (ANALYTIC, MONOGRAPH, COLLECTION, SERIAL)
_BY_LETTER = {block.letter: block for block in BLOCKS} | {"k": SERIAL}


def described_block(found: Occurrences) -> Block:
    """The block that field 6 names first, unless it has no title and another block has."""
    stated = _BY_LETTER.get(found.text("006")[:1].lower())
    titled = [block for block in BLOCKS if block.title in found]
    if stated in titled or not titled:
        return stated or MONOGRAPH
    return titled[0]


def containing_blocks(found: Occurrences, block: Block) -> list[Block]:
    """The larger wholes that the record names, nearest first."""
    return [each for each in BLOCKS[BLOCKS.index(block) + 1 :] if each.title in found]
