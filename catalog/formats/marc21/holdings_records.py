"""A MARC 21 holdings record, as fields and copies of the record that it belongs to.

Each carries a private $9 that names the holdings record, so that sending it again replaces them.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.marc21.copy_layouts import HOLDINGS_852, LAYOUTS
from catalog.formats.marc21.kinds import is_suppressed
from catalog.records.copy import Copy, inventory_key
from catalog.records.hashing import text_hash
from catalog.records.record import Field, Record

_MARK = "holdings:"
_PIECE = LAYOUTS["marc21_876"]
_CODED_TAGS = ("853", "854", "855", "863", "864", "865")
_JOINED_TAGS = ("852", "856", *_CODED_TAGS, "866", "867", "868")
_AGENCY = re.compile(r"^\([^)]*\)\s*")
# Where a system that renumbered its records left the number that holdings still name.
_FORMER_NUMBERS = (("035", "a"), ("901", "a"), ("907", "a"), ("999", "c"), ("999", "i"))


class Held(NamedTuple):
    content: Record
    copies: list[Copy]


def is_holdings(record: Record) -> bool:
    return record.leader[6:7] in ("u", "v", "x", "y") and not record.first("100", "200")


def book_number(holdings: Record) -> str:
    """Blank if it names none. Some exports give it as a first 001 instead of 004."""
    numbers = holdings.all("001")
    repeated = numbers[0].value if len(numbers) > 1 else ""
    return _bare(holdings.value("004") or holdings.text("014", "a") or repeated)


def former_numbers(book: Record) -> set[str]:
    return {_bare(each) for tag, code in _FORMER_NUMBERS for each in book.texts(tag, code)}


def marks_of(records: Sequence[Record]) -> list[str]:
    """One with no number of its own is known by where it is shelved."""
    return [
        _MARK
        + (
            own[-1].value.strip()
            if (own := each.all("001"))
            else f"{text_hash(each.value('852')):x}"
        )
        for each in records
    ]


def marks_in(held: Held) -> set[str]:
    return {*map(_mark_of_field, held.content.fields), *map(_mark_of_copy, held.copies)} - {""}


def with_holdings(book: Held, records: Sequence[Record]) -> Held:
    """In place of what the same holdings records brought before."""
    marks = marks_of(records)
    content, copies = _only(book, marks_in(book).difference(marks) | {""})
    for record, mark in zip(records, marks, strict=True):
        if not is_suppressed(record):
            own = list(_copies(record, mark))
            numbers = {inventory_key(each.inventory) for each in own} - {""}
            copies = [each for each in copies if inventory_key(each.inventory) not in numbers] + own
            content = with_fields_in_order(content, list(_fields(record, mark, content)))
    return Held(content, copies)


def keeping_holdings(arriving: Held, stored: Held) -> Held:
    """A book that is sent again without its holdings records keeps what they brought."""
    content, copies = _only(stored, marks_in(stored) - marks_in(arriving))
    known = {inventory_key(each.inventory) for each in arriving.copies} - {""}
    kept = [each for each in copies if inventory_key(each.inventory) not in known]
    return Held(with_fields_in_order(arriving.content, content.fields), [*arriving.copies, *kept])


def _only(held: Held, marks: Collection[str]) -> Held:
    fields = (each for each in held.content.fields if _mark_of_field(each) in marks)
    copies = [each for each in held.copies if _mark_of_copy(each) in marks]
    return Held(held.content.with_fields(fields), copies)


def _copies(record: Record, mark: str) -> Iterator[Copy]:
    """A copy for each 876. With none, the 852 is the copy, unless it only locates a serial."""
    shelves = [each for each in record.all("852") if _is_a_copy(each, record)]
    shelf = HOLDINGS_852.read(record.first("852") or Field("852", ""))
    pieces = [_PIECE.read(each) for each in record.fields if _PIECE.holds_item(each)]
    shelved = (
        replace(
            each,
            call_number=shelf.call_number,
            branch=shelf.branch,
            location=each.location or shelf.location,
        )
        for each in pieces
    )
    for copy in shelved if pieces else map(HOLDINGS_852.read, shelves):
        yield replace(copy, extra=(*copy.extra, ("8529", mark)))


def _is_a_copy(shelf: Field, record: Record) -> bool:
    is_a_book = record.leader[6] in "xv" and not record.first("856")
    return HOLDINGS_852.holds_item(shelf) or (is_a_book and bool(shelf.first("b", "c")))


def _fields(record: Record, mark: str, book: Record) -> Iterator[Field]:
    """The numbers that tie an 863 to its 853 become ones that the book does not use yet."""
    used = {_link(each) for each in book.all(*_CODED_TAGS)}
    free = (str(number) for number in count(1) if str(number) not in used)
    links = dict(zip(dict.fromkeys(map(_link, record.all(*_CODED_TAGS))), free, strict=False))
    for field in record.all(*_JOINED_TAGS):
        if field.is_marc_data and not (field.tag == "852" and _is_a_copy(field, record)):
            subfields = [each for each in field.subfields if each[0] not in "89"]
            if field.tag in _CODED_TAGS:
                sequence = field.first("8").removeprefix(_link(field))
                subfields.insert(0, ("8", links[_link(field)] + sequence))
            yield field.with_subfields([*subfields, ("9", mark)])


def _link(field: Field) -> str:
    return field.first("8").partition(".")[0]


def _mark_of_field(field: Field) -> str:
    said = field.first("9") if field.tag in _JOINED_TAGS else ""
    return said if said.startswith(_MARK) else ""


def _mark_of_copy(copy: Copy) -> str:
    return next(
        (text for code, text in copy.extra if code == "8529" and text.startswith(_MARK)), ""
    )


def _bare(number: str) -> str:
    return _AGENCY.sub("", number.strip())
