"""The rules of CEPAL that involve more than one field."""

from collections.abc import Iterator

from catalog.formats.cepal.levels import ANALYTIC, BLOCKS, containing_blocks, described_block
from catalog.formats.cepal.typed import Occurrences
from catalog.records.holdings import parse_holdings
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

_MESSAGES = {
    "no-title": gettext_noop("The record has no title: fill in field %(tag)s."),
    "untitled-level": gettext_noop("Level “%(level)s” calls for a title in field %(tag)s."),
    "no-source": gettext_noop("Nothing says what this part is in: fill in field 18 or field 30."),
    "unpaired-bracket": gettext_noop("Field %(tag)s has a “<” or a “>” without its pair."),
    "unread-holdings": gettext_noop(
        "Field %(tag)s: “%(value)s” could not be read as years and issues, and is kept as text."
    ),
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


def no_title(tag: str) -> Problem:
    return Problem("no-title", _MESSAGES["no-title"], {"tag": tag}, tag, blocking=True)


def check_brackets(record: Record, tags: tuple[str, ...]) -> Iterator[Problem]:
    for field in record.all(*tags):
        if field.value.count("<") != field.value.count(">"):
            yield _warning("unpaired-bracket", field.tag)


def check_holdings(record: Record) -> Iterator[Problem]:
    for field in record.all("034"):
        if field.text and parse_holdings(field.value) is None:
            yield _warning("unread-holdings", "034", value=field.text[:80])


def _warning(code: str, tag: str, **params: str) -> Problem:
    return Problem(code, _MESSAGES[code], {"tag": tag, **params}, tag)
