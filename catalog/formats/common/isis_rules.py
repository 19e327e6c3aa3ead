"""The rules that CEPAL and its descendant, BIBES, have in common."""

from collections.abc import Iterator

from catalog.records.holdings.statement import parse_holdings
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record


def no_title(tag: str) -> Problem:
    message = gettext_noop("The record has no title: fill in field %(tag)s.")
    return Problem("no-title", message, {"tag": tag}, tag, blocking=True)


def check_brackets(record: Record, tags: tuple[str, ...]) -> Iterator[Problem]:
    message = gettext_noop("Field %(tag)s has a “<” or a “>” without its pair.")
    for field in record.all(*tags):
        if field.value.count("<") != field.value.count(">"):
            yield Problem("unpaired-bracket", message, {"tag": field.tag}, field.tag)


def check_holdings(record: Record) -> Iterator[Problem]:
    message = gettext_noop(
        "Field %(tag)s: “%(value)s” could not be read as years and issues, and is kept as text."
    )
    for field in record.all("034"):
        if field.text and parse_holdings(field.value) is None:
            params: dict[str, str | int] = {"tag": field.tag, "value": field.text[:80]}
            yield Problem("unread-holdings", message, params, field.tag)
