"""What IBERMARC asks of a record beyond its field definitions."""

from collections.abc import Iterator

from catalog.formats.definition import Definition, Element, FieldDefinition
from catalog.formats.ibermarc.crosswalk import MAIN_ENTRIES
from catalog.formats.ibermarc.fixed_data import LENGTH
from catalog.formats.ibermarc.languages import split_codes
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

_MESSAGES = {
    "no-title": gettext_noop("The record has no title proper in 245 $a."),
    "several-main-entries": gettext_noop("Only one of 100, 110, 111 and 130 may head the record."),
    "fixed-length": gettext_noop("Field 008 has %(found)s characters, and should have 40."),
    "fixed-code": gettext_noop("In %(tag)s, “%(value)s” is not a code for “%(label)s”."),
    "fixed-dates": gettext_noop("The dates in 008 do not suit its type of date, “%(value)s”."),
    "language-order": gettext_noop("Field 041 should start with the language given in 008."),
    "untraced-series": gettext_noop(
        "Field 490 calls for a series entry, but there is none in 800 to 840."
    ),
    "price-under-isbd": gettext_noop("Under ISBD the price goes in 020 $c, not in 350."),
}


def check_rules(record: Record, definition: Definition) -> Iterator[Problem]:
    if not record.text("245", "a"):
        yield Problem("no-title", _MESSAGES["no-title"], tag="245", blocking=True)
    main_entries = record.all(*MAIN_ENTRIES)
    if len({each.tag for each in main_entries}) > 1:
        yield _problem("several-main-entries", main_entries[-1].tag)
    if record.leader:
        yield from _check_positions(record.leader, definition.fields["LDR"], definition)
    if fixed := record.value("008"):
        yield from _check_fixed_data(fixed, record, definition)
    for field in record.fields:
        if defined := definition.fields.get(field.tag):
            for value, indicator in zip(field.indicators, defined.indicators, strict=False):
                yield from _check_code(value, field.tag, indicator, definition)
    is_traced = any(each.indicators[0] == "1" for each in record.all("490"))
    if is_traced and not record.first("800", "810", "811", "830", "840"):
        yield _problem("untraced-series", "490")
    if record.leader[18:19] in ("1", "i") and record.first("350"):
        yield _problem("price-under-isbd", "350")


def _check_fixed_data(fixed: str, record: Record, definition: Definition) -> Iterator[Problem]:
    # The last position is reserved, and the manual itself once counts 39.
    if len(fixed) not in (LENGTH - 1, LENGTH):
        yield _problem("fixed-length", "008", found=len(fixed))
        return
    yield from _check_positions(fixed, definition.fields["008"], definition)
    kind, has_first, has_second = fixed[6], fixed[7:11].isdigit(), fixed[11:15].isdigit()
    if (kind in "scrmq" and not has_first) or (kind in "crmq" and not has_second):
        yield _problem("fixed-dates", "008", value=kind)
    languages, main_language = split_codes(record.text("041", "a")), fixed[35:38].strip().lower()
    if languages and main_language not in ("", "mul", languages[0]):
        yield _problem("language-order", "041")


def _check_positions(
    value: str, defined: FieldDefinition, definition: Definition
) -> Iterator[Problem]:
    for position in defined.positions:
        text = value[position.start : position.start + position.length]
        for code in dict.fromkeys(text) if position.multiple else [text]:
            yield from _check_code(code, defined.tag, position, definition)


def _check_code(code: str, tag: str, element: Element, definition: Definition) -> Iterator[Problem]:
    """The manual prints blank and zero alike, so both always pass."""
    is_closed_list = element.codes and not element.open_codes
    if is_closed_list and code.strip(" 0") and code not in definition.codes[element.codes]:
        yield _problem("fixed-code", tag, value=code, label=element.label)


def _problem(code: str, tag: str, **params: str | int) -> Problem:
    return Problem(code, _MESSAGES[code], {"tag": tag, **params}, tag)
