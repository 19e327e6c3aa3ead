"""The copies that a row stands for, as Koha's field 952."""

import re
from collections.abc import Mapping
from itertools import pairwise

from catalog.files.tables.headings import COPY_ROLES
from catalog.formats.spreadsheet.cells import without_thousands
from catalog.formats.spreadsheet.lines import Line
from catalog.records.copy import Status, inventory_key, status_named
from catalog.records.record import Field, Subfield
from catalog.records.text import folded_phrase

MAX_COPIES_A_ROW = 2_000
_LONGEST_UNSTATED_RANGE = 500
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
    r"(?:del? |desde (?:el )?)?(?P<prefix>[^\W\d]{0,6}[- ]?)(?P<first>[0-9]{1,15})"
    r"(?: ?[-–/] ?|(?P<word> (?:al?|ao|até|to|hasta(?: el)?) |\.\.))"
    r"(?P=prefix)?(?P<last>[0-9]{1,15})",
    re.IGNORECASE,
)
_QUANTITY = re.compile(r"([0-9]{1,6})(?: ?[^\W\d]+\.?)?")
_NUMBER_SIGN = re.compile(r"\bn(?:[°º]|ros?\b|[uú]m\b|o\.)\.?s? ?|#", re.IGNORECASE)
# What follows names a person: "prestado a…", "perdido por…".
_BY_WHOM = re.compile(
    r" (?:por|al?|ao|para|per|con|com|by|to)\b.*|[:(].*", re.IGNORECASE | re.DOTALL
)
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")


def copy_fields(line: Line, withdrawals: Mapping[str, Line] | None = None) -> list[Field]:
    """`withdrawals` has the rows of a list of withdrawn copies, by `inventory_key`."""
    quantity = _quantity(line)
    numbers = line.values.get("one_inventory") or inventory_numbers(line, quantity)
    barcodes = _numbers(line, "barcode", quantity)
    count = max(len(numbers), len(barcodes), 1 if quantity is None else quantity)
    if numbers and quantity is not None and quantity != len(numbers):
        line.flag("quantity-mismatch", quantity=quantity, count=len(numbers))
    if not count:
        line.details += [(role, line.text(role)) for role in COPY_ROLES if _is_left(line, role)]
    shared = _shared_subfields(line, line)
    fields = []
    for place in range(count):
        own = [("i", each) for each in numbers[place : place + 1]]
        gone = withdrawals.get(inventory_key(own[0][1])) if own and withdrawals else None
        own += [("p", each) for each in barcodes[place : place + 1]]
        fields.append(
            Field.marc("952", "  ", own + (_shared_subfields(line, gone) if gone else shared))
        )
    return fields


def inventory_numbers(line: Line, quantity: int | None = None) -> list[str]:
    first, last = line.text("inventory"), line.text("last_inventory")
    if first and last and first != last:
        line.values["inventory"] = [f"{first} al {line.values.pop('last_inventory')[0]}"]
    return _numbers(line, "inventory", quantity)


def _is_left(line: Line, role: str) -> bool:
    return role != "quantity" and role in line.values


def _shared_subfields(line: Line, fate: Line) -> list[Subfield]:
    """`fate` is the row that says what has become of the copy."""
    texts = {role: line.text(role) for role in _CODES} | {
        "location": line.text("location") or line.label.location
    }
    subfields = [(code, texts[role]) for role, code in _CODES.items() if texts[role]]
    notes = [each.replace("\n", " ") for each in line.values.get("private_note", ())]
    withdrawal = [f"{label}: {fate.text(r)}" for r, label in _NOTED.items() if r in fate.values]
    statuses = [Status(fate.label.status)] if fate.label.status else []
    for typed in fate.values.get("status", ()):
        status, said = status_named(typed), _BY_WHOM.sub("", typed)
        statuses += [status] if status else []
        if status is None and fate is line:
            line.flag("status-unknown", value=said[:80])
        # "Regular" and "Baja 2019" say more than their status does.
        if status != Status.ON_LOAN and not _is_bare(said, status):
            notes.append(f"Estado: {said}".replace("\n", " "))
    if notes or withdrawal:
        subfields.append(("x", " | ".join(notes + withdrawal)))
    default = Status.WITHDRAWN if withdrawal and not statuses else Status.AVAILABLE
    return [*subfields, max([default, *statuses], key=list(Status).index).koha_flag]


def _is_bare(typed: str, status: Status | None) -> bool:
    if status is None:
        return False
    words = status.in_spreadsheets.lower() if status == Status.AVAILABLE else status.spellings
    return bool(re.fullmatch(words, folded_phrase(typed))) or typed == status.in_spreadsheets


def _quantity(line: Line) -> int | None:
    if not (typed := line.text("quantity")):
        return None
    found = _QUANTITY.fullmatch(typed)
    if found and int(found[1]) <= MAX_COPIES_A_ROW:
        return int(found[1])
    line.flag("row-bad-quantity", value=typed[:80], limit=MAX_COPIES_A_ROW)
    line.details.append(("Cantidad", typed))
    return None


def _numbers(line: Line, role: str, quantity: int | None) -> list[str]:
    """Spells out `120, 125` and `120 al 125`."""
    typed = "\n".join(line.values.get(role, ()))
    if not typed:
        return []
    whole = [typed.replace("\n", " ")]
    if typed.isdecimal() or quantity == 1 or (not quantity and _THOUSANDS.fullmatch(typed)):
        return [without_thousands(whole[0])]
    typed = _NUMBER_SIGN.sub("", without_thousands(typed))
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
    if not all(each.isdecimal() and len(each) < 16 for each in parts):
        return [text]
    # A date or a code has parts of other lengths, or in another order.
    steps = [int(after) - int(before) for before, after in pairwise(parts)]
    is_list = len(parts) > 2 and len(set(map(len, parts))) == 1 and min(steps) > 0
    is_unstated_list = quantity is None and is_list and (len(parts[0]) > 2 or max(steps) == 1)
    return parts if len(parts) == quantity or is_unstated_list else [text]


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
