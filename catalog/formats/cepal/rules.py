"""The rules of CEPAL that involve more than one field."""

from collections.abc import Iterator

from catalog.formats.cepal.levels import ANALYTIC, BLOCKS, containing_blocks, described_block
from catalog.formats.common.isis_rules import check_brackets, check_holdings, no_title
from catalog.formats.common.isis_values import Occurrences
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

_MESSAGES = {
    "untitled-level": gettext_noop("Level “%(level)s” calls for a title in field %(tag)s."),
    "no-source": gettext_noop("Nothing says what this part is in: fill in field 18 or field 30."),
}
_BRACKETED_TAGS = ("012", "018", "025", "030", "076", "077", "078", "085", "086")


def check_rules(record: Record) -> Iterator[Problem]:
    found = Occurrences(record)
    block, level = described_block(found), found.text("006").lower()
    if block.title not in found:
        yield no_title(block.title)
    elif block is ANALYTIC and not containing_blocks(found, block):
        yield _warning("no-source", "012")
    elif set(level) <= {each.letter for each in BLOCKS}:
        for each in BLOCKS:
            if each.letter in level and each.title not in found:
                yield _warning("untitled-level", each.title, level=level)
    yield from check_brackets(record, _BRACKETED_TAGS)
    yield from check_holdings(record)


def _warning(code: str, tag: str, **params: str) -> Problem:
    return Problem(code, _MESSAGES[code], {"tag": tag, **params}, tag)
