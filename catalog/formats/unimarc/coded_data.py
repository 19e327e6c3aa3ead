"""Field 100, which has the record's dates and character set, and what else a save fills in."""

import re
from datetime import datetime

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.records.record import Field, Record

BLANK_LEADER = "00000nam0 2200000   450 "
BLANK = "00000000u        u  u0spay50      ba"
_CHARACTER_SETS = slice(26, 34)
_UNICODE = "50      "
_YEAR = re.compile("[0-9]{4}")


def stamp(
    record: Record, control_number: str, agency: str, now: datetime, *, is_new: bool
) -> Record:
    """A new record takes this number, and the one that it had moves to 035."""
    leader = record.leader if len(record.leader) == len(BLANK_LEADER) else BLANK_LEADER
    own, today = record.value("001").strip(), now.strftime("%Y%m%d")
    coded = coded_of(record)
    if is_new or coded.startswith(BLANK[:8]):
        coded = today + coded[8:]
    year = _YEAR.search(record.text("210", "d") or record.text("214", "d"))
    if year and coded[8] in "ud ":
        dates = f"a{year[0]}9999" if leader[7] == "s" else f"d{year[0]}    "
        coded = coded[:8] + dates + coded[17:]
    number = control_number if is_new and control_number else own or control_number
    added = [Field("005", now.strftime("%Y%m%d%H%M%S.0")), Field.marc("100", "  ", [("a", coded)])]
    added += [Field("001", number)] if number else []
    if own and own != number:
        added.append(Field.marc("035", "  ", [("a", own)]))
    if is_new and agency and agency not in record.texts("801", "b"):
        added.append(
            Field.marc("801", " 2" if record.first("801") else " 0", [("b", agency), ("c", today)])
        )
    kept = [each for each in record.fields if each.tag not in ("001", "005", "100")]
    status = "n" if is_new else "c"
    return with_fields_in_order(Record(kept, leader[:5] + status + leader[6:], record.mfn), added)


def coded_of(record: Record) -> str:
    """All 36 positions of 100 $a."""
    field = record.first("100")
    typed = next((text for code, text in field.subfields if code == "a"), "") if field else ""
    return (typed + BLANK[len(typed) :])[: len(BLANK)]


def declaring_unicode(record: Record) -> Record:
    """Whatever character set the record came in, it leaves in UTF-8."""
    coded = coded_of(record)
    if coded[_CHARACTER_SETS].rstrip(" -|") == _UNICODE.rstrip() and record.first("100"):
        return record
    coded = coded[: _CHARACTER_SETS.start] + _UNICODE + coded[_CHARACTER_SETS.stop :]
    rest = record.with_fields(each for each in record.fields if each.tag != "100")
    return with_fields_in_order(rest, [Field.marc("100", "  ", [("a", coded)])])
