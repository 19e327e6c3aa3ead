"""BIBUN's own rules, beyond those that follow from its definition."""

from collections.abc import Iterator

from catalog.formats.bibun.reading import (
    is_child,
    is_serial,
    parent_number,
    title_proper,
    typed_languages,
)
from catalog.formats.definition import Definition
from catalog.records.holdings.statement import parse_holdings
from catalog.records.languages import marc_language
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

_MESSAGES = {
    "no-title": gettext_noop("The record has no title (field %(tag)s)."),
    "no-parent": gettext_noop(
        "Field %(tag)s needs the access number of another record after the X."
    ),
    "unreadable-holdings": gettext_noop(
        "Field %(tag)s: the holdings “%(value)s” could not be read, and are kept as text."
    ),
    "unknown-language": gettext_noop("Field %(tag)s: “%(value)s” is not a language code."),
    "bad-control-code": gettext_noop(
        "Field %(tag)s: “%(value)s” should be the library's code followed by the access number."
    ),
    "field-too-long": gettext_noop("Field %(tag)s is longer than its %(value)s characters."),
}


def own_problems(record: Record, definition: Definition) -> Iterator[Problem]:
    if is_child(record):
        if parent_number(record) in ("", record.text("001").zfill(8)):
            yield _problem("no-parent", "005", blocking=True)
    elif not title_proper(record.first(tag := "036" if is_serial(record) else "024")):
        yield _problem("no-title", tag, blocking=True)
    for field in record.all("080"):
        if field.text and parse_holdings(field.value) is None:
            yield _problem("unreadable-holdings", "080", field.text)
    for language in typed_languages(record):
        if not marc_language(language):
            yield _problem("unknown-language", "050", language)
    yield from control_code_problems(record)
    # The definition's check measures only fields that have no subfields.
    for field in record.fields:
        defined = definition.fields.get(field.tag)
        if defined and defined.subfields and 0 < defined.max_length < len(field.value):
            yield _problem("field-too-long", field.tag, str(defined.max_length))


def control_code_problems(record: Record) -> Iterator[Problem]:
    """The code is the sender's, which need not be the library in 76."""
    number = record.text("001")
    for code in record.texts("098") if number else ():
        library = code.removesuffix(number).rstrip("0")
        if not (code.endswith(number) and library.isalnum() and library[0].isalpha()):
            yield _problem("bad-control-code", "098", code)


def _problem(code: str, tag: str, value: str = "", blocking: bool = False) -> Problem:
    return Problem(code, _MESSAGES[code], {"tag": tag, "value": value[:80]}, tag, blocking)
