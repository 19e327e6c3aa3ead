"""The fields that fill themselves when a record is saved: 001, 003, 005, 008's dates and 040."""

import re
from datetime import datetime

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.marc21.materials import BLANK_008, BLANK_LEADER
from catalog.records.record import Field, Record

_CATALOGUING_LANGUAGE = "spa"
_YEAR = re.compile("[0-9]{4}")


def stamp(
    record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
) -> Record:
    """`is_new` is true for a first save, whether the record was typed or copied from elsewhere.

    A new record takes this number and agency, and a source's number moves to 035. A record that
    is already ours keeps its 001, 003 and date of entry.
    """
    status = "n" if is_new else "c"
    leader = record.leader if len(record.leader) == len(BLANK_LEADER) else BLANK_LEADER
    stamped = Record(list(record.fields), leader[:5] + status + leader[6:], record.mfn)
    is_renumbered = is_new and control_number not in ("", record.value("001").strip())
    if is_renumbered:
        _keep_source_number(stamped, agency)
    if control_number and (is_renumbered or not record.value("001").strip()):
        _put(stamped, Field("001", control_number))
    if agency and ((is_new and control_number) or not record.value("003").strip()):
        _put(stamped, Field("003", agency))
    _put(stamped, Field("005", now.strftime("%Y%m%d%H%M%S.0")))
    fixed = (record.value("008") or BLANK_008).ljust(len(BLANK_008))
    if is_new and fixed[6:11] == "s    " and (year := _YEAR.search(_imprint_date(record))):
        fixed = fixed[:7] + year[0] + fixed[11:]
    if is_new or not fixed[:6].strip(" 0|#"):
        _put(stamped, Field("008", now.strftime("%y%m%d") + fixed[6:]))
    if agency:
        _put(stamped, _cataloguing_source(record.first("040"), agency, is_new))
    return stamped


def _imprint_date(record: Record) -> str:
    return record.text("260", "c") or record.text("264", "c")


def _put(record: Record, field: Field) -> None:
    if current := record.first(field.tag):
        record.fields[record.fields.index(current)] = field
    else:
        record.fields = with_fields_in_order(record, [field]).fields


def _keep_source_number(record: Record, agency: str) -> None:
    number, source = record.value("001").strip(), record.value("003").strip()
    qualified = f"({source}){number}" if source else number
    if number and source != agency and qualified not in record.texts("035", "a"):
        former = Field.marc("035", "  ", [("a", qualified)])
        record.fields = with_fields_in_order(record, [former]).fields


def _cataloguing_source(current: Field | None, agency: str, is_new: bool) -> Field:
    subfields = [each for each in current.subfields if each[0] and each[1]] if current else []
    if current and (agencies := current.all("a", "c", "d")):
        is_ours = agencies[-1] == agency
        if is_ours and is_new and not current.first("c"):
            return current.with_subfields([*subfields, ("c", agency)])
        return current if is_ours else current.with_subfields([*subfields, ("d", agency)])
    if all(code != "b" for code, _ in subfields):
        subfields.insert(0, ("b", _CATALOGUING_LANGUAGE))
    return Field.marc("040", "  ", [("a", agency), *subfields, ("c", agency)])
