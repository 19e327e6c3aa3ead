"""The sheet's three blocks of authors and titles, and the types and level that choose them."""

from typing import NamedTuple

from catalog.records.record import Record


class Block(NamedTuple):
    level: str
    persons: str
    role: str
    affiliation: str
    bodies: str
    city: str
    country: str
    title: str
    spanish_title: str
    english_title: str

    @property
    def titles(self) -> tuple[str, str, str]:
        return self.title, self.spanish_title, self.english_title


CONTRIBUTION = Block("a", "004", "", "005", "006", "007", "008", "009", "010", "011")
MONOGRAPH = Block("m", "013", "014", "015", "016", "017", "018", "019", "020", "021")
COLLECTION = Block("c", "047", "048", "049", "050", "051", "052", "053", "054", "055")
BLOCKS = (CONTRIBUTION, MONOGRAPH, COLLECTION)

# Figure 6, which leaves out A (always analytic) and S.
_LEVELS = dict.fromkeys("PA", "a") | dict.fromkeys("MBDR", "m") | dict.fromkeys("LITCNGFQVS", "am")
TYPES = frozenset(_LEVELS)
# With P, these make a whole issue a work with a title of its own.
_ISSUE_TYPES = frozenset("MBDN")


def types_of(record: Record) -> str:
    """The letters of field 2, whether run together, spaced or repeated."""
    typed = "".join(record.texts("002")).upper()
    return "".join(dict.fromkeys(filter(str.isalpha, typed)))


def level_of(record: Record) -> str:
    return record.text("003")[:1].lower()


def is_periodical(types: str) -> bool:
    return "P" in types or "A" in types


def is_special_issue(types: str) -> bool:
    return "P" in types and not _ISSUE_TYPES.isdisjoint(types)


def allows(types: str, level: str) -> bool:
    """Whether these known types go with this level. A collection is a set of monographs."""
    if is_special_issue(types) and "A" not in types:
        return level in ("a", "m")
    return all(level.replace("c", "m") in _LEVELS[each] for each in types)


def described_block(record: Record) -> Block:
    """The block of the record's level, or the first with a title when that one has none."""
    level = level_of(record)
    ranked = sorted(BLOCKS, key=lambda block: block.level != level)
    return next((block for block in ranked if has_title(record, block)), ranked[0])


def has_title(record: Record, block: Block) -> bool:
    return any(field.text for field in record.all(*block.titles))
