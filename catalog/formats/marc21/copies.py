"""Items as Koha keeps them, one 952 each."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catalog.formats.marc21.copy_layouts import iso_date, layouts_of, read_first_layout
from catalog.formats.marc21.copy_notes import SEPARATOR, packed, unpacked
from catalog.records.copy import Copy, Status
from catalog.records.record import Field, Record, Subfield

TAG = "952"
# Koha's sample item types, by kind of material. Anything else is "BK".
ITEM_TYPES = {"serial": "CR", "map": "MP", "video": "VM", "audio": "MU", "software": "CF"}
_COLUMNS = {
    "8": "collection",
    "a": "branch",
    "c": "location",
    "d": "acquired_on",
    "e": "provenance",
    "g": "price",
    "h": "volume",
    "i": "inventory",
    "o": "call_number",
    "p": "barcode",
    "t": "copy_number",
    "x": "private_note",
    "y": "item_type",
    "z": "public_note",
}
# In order of precedence. Each library defines its own values; only zero always means "no".
_STATUS_FLAGS: dict[str, Subfield] = {
    each: each.koha_flag for each in reversed(Status) if each != Status.AVAILABLE
}
_NOTED_COLUMNS = frozenset({"acquired_on", "price", "withdrawn_on", "withdrawal_reason"})
_ITEM_TAGS = frozenset({TAG, *(each.tag for each in layouts_of("marc21"))})
_NO_DATE = "0000-00-00"
_AMOUNT = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{1,2})?")
_CLASS_NUMBER = re.compile(r"[A-Z]{0,3} ?[0-9]{2}")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f]+")


def read_copies(record: Record) -> list[Copy]:
    """From 952, or failing that from another system's fields, which stay in the record too."""
    if not any(field.tag in _ITEM_TAGS for field in record.fields):
        return []
    copies = [read_copy(field) for field in record.all(TAG)] or [
        replace(each, extra=()) for each in read_first_layout(record, layouts_of("marc21"))
    ]
    if all(copy.call_number for copy in copies) or not (shared := _private_call_number(record)):
        return copies
    return [copy if copy.call_number else replace(copy, call_number=shared) for copy in copies]


def write_copies(copies: Sequence[Copy], *, branch: str = "", item_type: str = "") -> list[Field]:
    """Koha wants a branch and an item type on each item: the keywords fill in missing ones."""
    return [
        write_copy(
            replace(copy, branch=copy.branch or branch, item_type=copy.item_type or item_type)
            if branch or item_type
            else copy
        )
        for copy in copies
    ]


def read_copy(field: Field) -> Copy:
    values: dict[str, str] = {}
    extra: list[Subfield] = []
    for code, text in field.subfields:
        column = _COLUMNS.get(code)
        if column and column not in values and text.strip():
            values[column] = text.strip()
        else:
            extra.append((code, text))
    if "inventory" not in values:
        values["inventory"] = values.get("barcode", "")
    elif values.get("barcode") in (None, values["inventory"]):
        extra.insert(0, ("i", ""))  # the number came in $i, and goes back there
    if (holder := ("b", values.get("branch", ""))) in extra:
        extra.remove(holder)  # so that it follows the branch if that changes
    copy = Copy(**values, status=_status(extra), extra=tuple(extra))
    return unpacked(copy, _NOTED_COLUMNS)


def write_copy(copy: Copy) -> Field:
    values = {column: getattr(copy, column) for column in _COLUMNS.values()}
    if ("i", "") not in copy.extra and copy.barcode in ("", copy.inventory):
        values |= {"barcode": copy.inventory, "inventory": ""}
    noted = {"withdrawn_on": copy.withdrawn_on, "withdrawal_reason": copy.withdrawal_reason}
    # Koha's date and price columns refuse free text.
    if copy.acquired_on not in (iso_date(copy.acquired_on), _NO_DATE):
        noted["acquired_on"] = values.pop("acquired_on")
    if _AMOUNT.fullmatch(copy.price):
        values["price"] = copy.price.replace(",", ".")
    else:
        noted["price"] = values.pop("price")
    foreign = [f"{code[:3]} ${code[3:]} {text}" for code, text in copy.extra if len(code) > 3]
    note = SEPARATOR.join(filter(None, [copy.private_note, *foreign]))
    values["private_note"] = packed(note, noted)

    subfields = [(code, text) for code, name in _COLUMNS.items() if (text := values.get(name))]
    extra = [each for each in copy.extra if len(each[0]) == 1 and each != ("i", "")]
    if _status(extra) != copy.status:
        extra = _with_status(extra, copy.status)
    if copy.branch and all(code != "b" for code, _ in extra):
        subfields.append(("b", copy.branch))
    ordered = _in_koha_order(subfields, extra)
    return Field.marc(TAG, "  ", ((code, _CONTROL_CHARACTERS.sub(" ", t)) for code, t in ordered))


def _status(subfields: Sequence[Subfield]) -> str:
    lowered = ("", "0", _NO_DATE)
    raised = {code: text.strip() for code, text in subfields if text.strip() not in lowered}
    # Only in $7 does the sign tell: Koha keeps negative values for what is on order.
    is_on_order = raised.get("7", "").startswith("-")
    for status, (code, value) in _STATUS_FLAGS.items():
        if code in raised and (code != "7" or value.startswith("-") == is_on_order):
            return status
    return Status.AVAILABLE


def _with_status(extra: list[Subfield], status: str) -> list[Subfield]:
    """Lower the flags that would outrank this status and raise its own; keep the lesser ones."""
    flags: dict[str, str] = {}
    for each, (code, value) in _STATUS_FLAGS.items():
        flags[code] = value if each == status else "0"
        if each == status:
            break
    # $q is a date, so it is left out instead of lowered.
    stated = (each for each in flags.items() if each != ("q", "0"))
    return [*stated, *(each for each in extra if each[0] not in flags)]


def _in_koha_order(columns: list[Subfield], extra: list[Subfield]) -> list[Subfield]:
    """Koha writes its columns by code, and after them the subfields that a library has added."""
    end = next((at for at in range(1, len(extra)) if extra[at][0] < extra[at - 1][0]), len(extra))
    return sorted(columns + extra[:end], key=lambda each: each[0]) + extra[end:]


def _private_call_number(record: Record) -> str:
    """The call number in 942 or 945, where readers would otherwise find none."""
    if record.first("090", "092", "099"):
        return ""
    for field in record.all("942", "945"):
        if field.tag == "942" and field.first("h", "i"):
            return " ".join(text for code in "khim" for text in field.all(code))
        # A 945 with a date in $d has the operator in $a.
        if field.tag == "945" and not field.first("d") and _CLASS_NUMBER.match(field.first("a")):
            return " ".join(field.all("a", "b"))
    return ""
