"""The copies that a row stands for, as Koha's field 952."""

import re

from catalog.files.tables.headings import COPY_ROLES
from catalog.formats.spreadsheet.lines import Line
from catalog.records.copy import Status
from catalog.records.record import Field, Subfield
from catalog.records.text import folded_phrase

MAX_COPIES_A_ROW = 2_000
_LONGEST_UNSTATED_RANGE = 60
_CODES = {
    "branch": "a",
    "location": "c",
    "acquired_on": "d",
    "provenance": "e",
    "price": "g",
    "volume": "h",
    "call_number": "o",
    "copy_number": "t",
    "item_type": "y",
    "collection": "8",
    "public_note": "z",
}
# 952 has no subfield for these; the MARC 21 format reads them back from $x by their labels.
_NOTED = {"withdrawn_on": "Fecha de baja", "withdrawal_reason": "Motivo de baja"}
_LIST_MARK = re.compile(r"[;\n]|,| y | and ")
_RANGE = re.compile(
    r"(?:del? )?(?P<prefix>[^\W\d]{0,6}[- ]?)(?P<first>[0-9]{1,15})"
    r"(?: ?[-–/] ?|(?P<word> (?:al?|to|hasta) |\.\.))(?P=prefix)?(?P<last>[0-9]{1,15})",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"([0-9]{1,6})(?: ?[^\W\d]+\.?)?")
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")


def copy_fields(line: Line) -> list[Field]:
    quantity = _quantity(line)
    numbers = _numbers(line, "inventory", quantity)
    barcodes = _numbers(line, "barcode", quantity)
    count = max(len(numbers), len(barcodes), 1 if quantity is None else quantity)
    if numbers and quantity is not None and quantity != len(numbers):
        line.flag("quantity-mismatch", quantity=quantity, count=len(numbers))
    if not count:
        line.unmapped += [(role, line.text(role)) for role in COPY_ROLES if _is_left(line, role)]
    shared = _shared_subfields(line)
    fields = []
    for place in range(count):
        own = [("i", each) for each in numbers[place : place + 1]]
        own += [("p", each) for each in barcodes[place : place + 1]]
        fields.append(Field.marc("952", "  ", own + shared))
    return fields


def _is_left(line: Line, role: str) -> bool:
    return role != "quantity" and role in line.values


def _shared_subfields(line: Line) -> list[Subfield]:
    subfields = [(code, line.text(role)) for role, code in _CODES.items() if role in line.values]
    notes = [each.replace("\n", " ") for each in line.values.get("private_note", ())]
    typed = line.text("status")
    phrase = folded_phrase(typed)
    status = next((each for each in Status if re.fullmatch(each.spellings, phrase)), None)
    if typed and not status:
        notes.append(f"Estado: {typed}")
    withdrawal = [f"{label}: {line.text(r)}" for r, label in _NOTED.items() if r in line.values]
    if notes or withdrawal:
        subfields.append(("x", " | ".join(notes + withdrawal)))
    default = Status.WITHDRAWN if withdrawal else Status.AVAILABLE
    return [*subfields, (status or default).koha_flag]


def _quantity(line: Line) -> int | None:
    if not (typed := line.text("quantity")):
        return None
    found = _QUANTITY.fullmatch(typed)
    if found and int(found[1]) <= MAX_COPIES_A_ROW:
        return int(found[1])
    line.flag("row-bad-quantity", value=typed[:80], limit=MAX_COPIES_A_ROW)
    line.unmapped.append(("Cantidad", typed))
    return None


def _numbers(line: Line, role: str, quantity: int | None) -> list[str]:
    """Spells out `120, 125` and `120 al 125`."""
    typed = "\n".join(line.values.get(role, ()))
    if not typed:
        return []
    whole = [typed.replace("\n", " ")]
    if typed.isdecimal() or quantity == 1 or (not quantity and _THOUSANDS.fullmatch(typed)):
        return whole
    numbers: list[str] = []
    is_unsure = False
    for part in filter(None, map(str.strip, _LIST_MARK.split(typed))):
        found = _RANGE.fullmatch(part)
        run = _run(found, quantity) if found else []
        is_unsure |= bool(run and found and not found["word"])
        numbers += run or _hyphenated_list(part, quantity)
        if len(numbers) > MAX_COPIES_A_ROW:
            line.flag("row-bad-quantity", value=typed[:80], limit=MAX_COPIES_A_ROW)
            return whole
    if is_unsure and quantity is None:
        line.flag("range-assumed", value=typed[:80], count=len(numbers))
    return numbers


def _hyphenated_list(text: str, quantity: int | None) -> list[str]:
    parts = re.split(r"[-–/ ]+", text)
    return parts if len(parts) == quantity and all(map(str.isdecimal, parts)) else [text]


def _run(found: re.Match[str], quantity: int | None) -> list[str]:
    """Nothing where the text is likelier a single number, as `15/98` or `2019-45` are."""
    first, last = found["first"], found["last"]
    count = int(first[: -len(last)] + last) - int(first) + 1
    if not found["word"] and count != quantity:
        is_plain = len(last) >= len(first) and "/" not in found[0]
        if not is_plain or count > (quantity or _LONGEST_UNSTATED_RANGE):
            return []
    numbers = range(int(first), int(first) + min(count, MAX_COPIES_A_ROW + 1))
    return [found["prefix"] + str(each).zfill(len(first)) for each in numbers] if count > 1 else []
