"""Checks a MARC 21 record, fast enough for an import of millions."""

import re
from collections.abc import Iterator
from functools import lru_cache

from catalog.formats.definition import Definition
from catalog.formats.worksheets.validation import check_against_definition
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import DELIMITER, Field, Record

_MESSAGES = {
    "no-title": gettext_noop("The record has no title (field 245 $a)."),
    "bad-leader": gettext_noop("Leader, %(label)s: “%(value)s” is not a known code."),
    "bad-length": gettext_noop("Field %(tag)s has %(found)s characters instead of %(expected)s."),
    "bad-indicator": gettext_noop(
        "Field %(tag)s: “%(value)s” is not a value of the indicator “%(label)s”."
    ),
    "no-subfields": gettext_noop("Field %(tag)s has no subfields."),
    "several-main-entries": gettext_noop(
        "The record has more than one main entry (1XX); move the others to 7XX."
    ),
    "bad-nonfiling": gettext_noop(
        "Field 245: skipping %(count)s characters, as its second indicator asks, cuts a word."
    ),
}
_MAIN_ENTRIES = frozenset({"100", "110", "111", "130"})
_CHECKED_LEADER_POSITIONS = (6, 7)
_FIXED_LENGTH = 40
_CODES = re.compile(f"{DELIMITER}(.)", re.DOTALL)
_TITLE = re.compile(f"{DELIMITER}[ak] *([^{DELIMITER}\\s][^{DELIMITER}]*)")


class Rules:
    """Most faults depend only on a field's shape: its tag, indicators and subfield codes.

    A catalogue has few shapes, so each is judged once, and only the fields with a faulty shape,
    a forbidden repeat or text to verify go through the definition's own check.
    """

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        fields = definition.fields
        self._unrepeatable = {tag for tag, defined in fields.items() if not defined.repeatable}
        self._with_subfields = {tag for tag, defined in fields.items() if defined.subfields}
        self._leader = [
            (position, definition.codes[position.codes])
            for position in fields["LDR"].positions
            if position.start in _CHECKED_LEADER_POSITIONS
        ]
        self._is_sound = lru_cache(maxsize=20_000)(self._is_sound_shape)

    def check(self, record: Record) -> list[Problem]:
        is_sound, codes_in = self._is_sound, _CODES.findall
        unrepeatable, with_subfields = self._unrepeatable, self._with_subfields
        once: dict[str, str] = {}
        suspect = set()
        for tag, value in record.fields:
            if tag in unrepeatable:
                if tag in once:
                    suspect.add(tag)
                else:
                    once[tag] = value
            if tag in with_subfields and not is_sound(tag, value[:2], *codes_in(value)):
                suspect.add(tag)
        problems = list(self._check_whole(record.leader, once))
        if suspect:
            problems += self._check_fields([each for each in record.fields if each.tag in suspect])
        return problems

    def _is_sound_shape(self, tag: str, indicators: str, *codes: str) -> bool:
        for each in self._definition.fields[tag].subfields:
            has_closed_list = each.codes and not each.open_codes
            has_text_rule = each.identifier or each.pattern or each.max_length or has_closed_list
            if has_text_rule and each.code in codes:
                return False
        if DELIMITER in indicators:
            return False
        return not self._check_fields([Field.marc(tag, indicators, ((c, "") for c in codes))])

    def _check_fields(self, fields: list[Field]) -> list[Problem]:
        problems = check_against_definition(Record(fields), self._definition, {})
        for field in fields:
            defined = self._definition.fields[field.tag]
            if defined.subfields and not field.is_marc_data:
                problems.append(_problem("no-subfields", field.tag))
            for indicator, value in zip(defined.indicators, field.indicators, strict=False):
                # A blank says nothing, and many systems leave every indicator so.
                known = self._definition.codes.get(indicator.codes)
                if known and value not in known and value not in " #":
                    problems.append(
                        _problem("bad-indicator", field.tag, label=indicator.label, value=value)
                    )
        return problems

    def _check_whole(self, leader: str, once: dict[str, str]) -> Iterator[Problem]:
        statement = once.get("245", "")
        if not (title := _TITLE.search(statement)):
            if DELIMITER in statement or not statement.strip():
                yield Problem("no-title", _MESSAGES["no-title"], tag="245", blocking=True)
        elif statement[1] in "123456789" and _cuts_a_word(title[1], int(statement[1])):
            yield _problem("bad-nonfiling", "245", count=statement[1])
        for position, codes in self._leader:
            if (value := leader[position.start : position.start + 1]) not in codes and value != " ":
                yield _problem("bad-leader", "LDR", label=position.label, value=value)
        if "008" in once and len(once["008"]) != _FIXED_LENGTH:
            yield _problem("bad-length", "008", found=len(once["008"]), expected=_FIXED_LENGTH)
        if len(main_entries := once.keys() & _MAIN_ENTRIES) > 1:
            yield _problem("several-main-entries", max(main_entries))


def _cuts_a_word(title: str, count: int) -> bool:
    # Some systems count an accent as a character, so only plain articles can be judged.
    return title[:count].isascii() and title[count - 1 : count + 1].isalnum()


def _problem(code: str, tag: str, **params: str | int) -> Problem:
    return Problem(code, _MESSAGES[code], {"tag": tag, **params}, tag)
