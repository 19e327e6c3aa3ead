"""What UNIMARC asks of a record beyond its field definitions."""

from collections.abc import Iterator

from catalog.formats.definition import Definition
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record

_NO_TITLE = Problem(
    "no-title", gettext_noop("The record has no title proper in 200 $a."), tag="200", blocking=True
)
_SEVERAL_MAIN_ENTRIES = gettext_noop("Only one of 700, 710 and 720 may head the record.")
_BAD_LEADER = gettext_noop("In %(tag)s, “%(value)s” is not a code for “%(label)s”.")


def check_rules(record: Record, definition: Definition) -> Iterator[Problem]:
    if not record.text("200", "a"):
        yield _NO_TITLE
    if len(main_entries := record.all("700", "710", "720")) > 1:
        yield Problem("several-main-entries", _SEVERAL_MAIN_ENTRIES, tag=main_entries[-1].tag)
    for position in definition.fields["LDR"].positions:
        value = record.leader[position.start : position.start + 1].strip()
        if value and value not in definition.codes[position.codes]:
            about: dict[str, str | int] = {"tag": "LDR", "value": value, "label": position.label}
            yield Problem("fixed-code", _BAD_LEADER, about, "LDR")
