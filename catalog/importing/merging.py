"""Changes in a stored record only what a spreadsheet's rows say about it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from catalog.files.source import Exported
from catalog.files.tables.headings import role_of
from catalog.files.tables.sheets import clean_cell
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.spreadsheet.accounting import listed
from catalog.formats.spreadsheet.copies import MAX_COPIES_A_ROW
from catalog.formats.spreadsheet.dates import DATE_ROLES, read_date
from catalog.formats.spreadsheet.editing import is_list, joined_values, values_in, with_cells
from catalog.formats.spreadsheet.inventory_rows import HEADINGS, book_cells, copy_cells
from catalog.formats.spreadsheet.marc import PRIVATE_TAG, is_from_a_row
from catalog.importing.merging_copies import (
    MergedCopies,
    merge_copies,
    number_of,
    with_stated_values,
)
from catalog.models import CatalogRecord, Import
from catalog.records.copy import Copy, status_named
from catalog.records.description import Description
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record
from catalog.records.text import folded_phrase, words
from catalog.storage.creation import NewRecord
from catalog.storage.derivation import derive
from catalog.storage.state import RecordState

COPIES_UNSURE = "copies-unsure"
_COPIES_UNSURE = gettext_noop(
    "“%(title)s” has %(stored)s copies here and %(arriving)s in the file, which may be the same or "
    "others. None was removed. Say whether the file adds copies or restates them (--copies)."
)
_NOT_APPLIED = gettext_noop(
    "The change to “%(heading)s” could not be made in this record. Make it in the editor."
)
_ROWS_DISAGREE = gettext_noop(
    "The rows of this book have different changes to “%(heading)s”. The first was taken."
)
_NUMBERS_NAMED = 10
_HEADING_OF = {role_of(each): each for each in HEADINGS}


class Merged(NamedTuple):
    state: RecordState
    problems: list[Problem]


def merge_row(
    row: CatalogRecord,
    format_: Format,
    arrival: NewRecord,
    meaning: str,
    *,
    states_status: bool,
    is_resend: bool,
    moved: Sequence[Copy] = (),
) -> Merged:
    """`moved` are the record's copies that the file gives to another edition."""
    state, stored = RecordState.of(row), row.description
    is_born_flat = is_from_a_row(state.content)
    cells = _stated_cells(stored, arrival.derived.description, is_born_flat=is_born_flat)
    content, problems = edited(row, format_, cells)
    if format_.family == arrival.state.format:
        content = _with_other_cells(content, arrival.state.content, is_born_flat=is_born_flat)
    own = [each for each in state.copies if each not in moved]
    update = partial(with_stated_values, states_status=states_status)
    merged = merge_copies(own, arrival.state.copies, meaning, update, is_resend=is_resend)
    problems += copies_problem(merged, stored, len(own), len(arrival.state.copies))
    state = replace(state, content=content, copies=merged.copies)
    if is_born_flat and not merged.is_ambiguous:
        state = replace(
            state, digest=arrival.state.digest, arrival_problems=arrival.state.arrival_problems
        )
    return Merged(state, problems)


def merge_exported(
    row: CatalogRecord,
    format_: Format,
    exported: Exported,
    earlier: RecordState | None,
    meaning: str,
) -> Merged:
    """Only the cells that differ from what was exported count. `earlier` is the record as it was
    then, if it has changed since."""
    state = RecordState.of(row)
    then = (
        derive(format_, earlier.content, earlier.copies, row.linked()).description
        if earlier
        else row.description
    )
    cells, problems = {}, []
    for role, was in book_cells(then).items():
        typed = list(dict.fromkeys(each[role] for _, each in exported.rows if role in each))
        if changed := [each for each in typed if _differs(each, was)]:
            cells[role] = changed[0]
        if len(changed) > 1:
            problems.append(
                Problem("rows-disagree", _ROWS_DISAGREE, {"heading": _HEADING_OF[role]})
            )
    content, failures = edited(row, format_, cells)
    merged = _exported_copies(state.copies, (earlier or state).copies, exported, meaning)
    problems += failures + copies_problem(merged, then, len(state.copies), len(exported.rows))
    return Merged(as_edited(state, content, merged.copies), problems)


def edited(
    row: CatalogRecord, format_: Format, cells: Mapping[str, str]
) -> tuple[Record, list[Problem]]:
    if not cells:
        return row.content, []
    content, failed = with_cells(format_, row.content, row.linked(), cells)
    return content, [
        Problem("not-applied", _NOT_APPLIED, {"heading": _HEADING_OF[each]}) for each in failed
    ]


def as_edited(state: RecordState, content: Record, copies: list[Copy]) -> RecordState:
    """A change made in an export is staff's own, which a later file must not undo unasked."""
    if (content, copies) == (state.content, list(state.copies)):
        return state
    return replace(state, content=content, copies=copies, edited_by_hand=True)


def copies_problem(
    merged: MergedCopies, description: Description, stored: int, arriving: int
) -> list[Problem]:
    about: dict[str, str | int] = {
        "title": description.title[:80],
        "stored": stored,
        "arriving": arriving,
        "unlisted": listed(merged.unlisted, ", ", _NUMBERS_NAMED),
    }
    return [Problem(COPIES_UNSURE, _COPIES_UNSURE, about)] if merged.is_ambiguous else []


def _stated_cells(
    stored: Description, arriving: Description, *, is_born_flat: bool
) -> dict[str, str]:
    """A row makes no catalogued record poorer: that keeps its forms, and its lists only grow."""
    old, new = (
        book_cells(replace(each, notes=[n for n in each.notes if n.tag != "521"]))
        for each in (stored, arriving)
    )
    cells = {role: cell for role, cell in new.items() if cell and _differs(cell, old[role])}
    if arriving.material == "book":
        cells.pop("material", None)
    if "note" in cells:
        cells["note"] = joined_values(
            "note", [cells["note"], *(n.text for n in stored.notes if n.tag == "521")]
        )
    if (
        "," not in new["author"]
        and set(words(new["author"])) == set(words(old["author"]))
        and "," in old["author"]
    ):
        cells.pop("author", None)  # it has been given its surname first
    if is_born_flat:
        return cells
    if folded_phrase(stored.title).startswith(folded_phrase(arriving.title)):
        cells = {role: cell for role, cell in cells.items() if role not in ("title", "subtitle")}
    known = {role: set(words(cell)) for role, cell in old.items()}
    known["author"] = known["contributor"] = {
        word for each in stored.authors for word in words(each.name)
    }
    news = {}
    for role, cell in cells.items():
        unknown = [each for each in values_in(role, cell) if not set(words(each)) <= known[role]]
        if unknown and not (role == "classification" and old[role]):
            is_added = is_list(role) and role not in ("place", "publisher")
            news[role] = (
                joined_values(role, [*values_in(role, old[role]), *unknown]) if is_added else cell
            )
    return news


def _with_other_cells(content: Record, arriving: Record, *, is_born_flat: bool) -> Record:
    """The audience, and the private columns, each of which replaces the same column."""
    new = (
        arriving.all(PRIVATE_TAG, "521")
        if is_born_flat or not content.first("521")
        else arriving.all(PRIVATE_TAG)
    )
    columns = {(each.tag, each.first("t"), each.first("i")) for each in new}
    stale = {
        each
        for each in content.all(PRIVATE_TAG, "521")
        if (each.tag, each.first("t"), each.first("i")) in columns
    }
    kept = content.with_fields(each for each in content.fields if each in new or each not in stale)
    return with_fields_in_order(kept, [each for each in new if each not in stale])


def _exported_copies(
    now: Sequence[Copy], then: Sequence[Copy], exported: Exported, meaning: str
) -> MergedCopies:
    places = _places_now(now, then)
    copies: dict[int, Copy | None] = dict(enumerate(now))
    unlisted, new = dict(places), []
    for place, cells in exported.rows:
        typed = cells.get("quantity", "")
        count = min(int(typed), MAX_COPIES_A_ROW) if typed.isdecimal() and len(typed) < 9 else 1
        if (at := unlisted.pop(place, None)) is not None:
            changed = _with_cells(now[at], cells, then[place])
            copies[at], more = changed if count else None, count - 1
        elif place in range(len(then)) and place not in places:
            continue  # it was removed after the export
        else:
            changed = _with_cells(Copy(), cells, Copy())
            more = max(count, bool(number_of(changed)))
            is_there = bool(number_of(changed)) and number_of(changed) in map(number_of, now)
            if more and not (is_there or (not number_of(changed) and len(now) > len(then))):
                new.append(changed)
            more -= 1
        # A second run of the same file finds these copies already there.
        if len(now) <= len(then):
            new += [replace(changed, inventory="", barcode="", copy_number="")] * more
    if meaning == Import.Copies.REPLACE:
        copies |= dict.fromkeys(unlisted.values())
    return MergedCopies(
        [*filter(None, copies.values()), *new],
        bool(unlisted) and not meaning,
        [now[at].inventory for at in unlisted.values() if now[at].inventory],
    )


def _places_now(now: Sequence[Copy], then: Sequence[Copy]) -> dict[int, int]:
    """Where each exported copy is now: by its number, or failing that by its place."""
    if list(now) == list(then):
        return {at: at for at in range(len(now))}
    numbered = {number_of(copy): at for at, copy in enumerate(now) if number_of(copy)}
    places = {
        place: numbered[number_of(copy)]
        for place, copy in enumerate(then)
        if number_of(copy) in numbered
    }
    taken = set(places.values())
    if len(now) >= len(then):
        places |= {at: at for at in range(len(then)) if at not in places and at not in taken}
    return places


def _with_cells(copy: Copy, cells: Mapping[str, str], exported: Copy) -> Copy:
    changed = {}
    for role, was in copy_cells(exported).items():
        if role in cells and _differs(typed := cells[role].replace("\n", " "), was):
            if role == "status":
                typed = status_named(typed) or copy.status
            elif role in DATE_ROLES and (date := read_date(typed, month_first=False)):
                typed = date.isoformat()
            changed[role] = str(typed)
    return replace(copy, **changed, extra=copy.extra)


def _differs(typed: str, exported: str) -> bool:
    return typed != exported and typed.split() != clean_cell(exported.replace("\x1f", " ")).split()
