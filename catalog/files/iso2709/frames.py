"""Finds where each ISO 2709 record starts and ends, through line breaks, junk and bad lengths."""

import re
from collections.abc import Callable, Iterator
from typing import BinaryIO

from catalog.files import limits
from catalog.files.iso2709.directory import (
    ENTRY_SIZE,
    FIELD_END,
    LINE_WIDTH,
    Cut,
    cut_exactly,
    cut_leniently,
)
from catalog.files.marc.leader import SIZE as LEADER_SIZE
from catalog.files.reading import RawRecord
from catalog.records.problems import ProblemError

# Bounded, to spare memory. `++` would too, but overshoots here in Debian 12's Python, 3.11.2.
_FILLER = re.compile(rb"(?:[\r\n\x00\x1a\x1d\t#]|\xef\xbb\xbf| (?![ 0-9]{4}[a-z]{3})){1,1000}")
_LEADER = rb"[0-9]{5}[ -~]{7}[0-9]{5}[ -~]{3}(?:45|  )[ -~]{2}"
_ANY_LEADER = re.compile(_LEADER)
_BOUNDARY = re.compile(rb"(\x1d)|(##)[ \r\n]*+(?=%s)|(?=%s)" % (_LEADER, _LEADER))
_LEADER_AND_ENTRY = re.compile(rb"[^\x1d-\x1f]{24}(?:[0-9A-Za-z]{3}[0-9]{9}[\r\n]*)+")
_DIRECTORY = re.compile(rb"[0-9A-Za-z\r\n]*+[\x1e#]")
_LINE_BREAK = re.compile(rb"\r*\n|\r")
_TERMINATOR = re.compile(rb"[\x1e#]")


def has_iso_record(head: bytes) -> bool:
    found = _LEADER_AND_ENTRY.match(head, _past_filler(head, 0))
    if found and (FIELD_END in head or _ANY_LEADER.match(found[0])):
        return True
    return any(
        not found[1] and _starts_record(head, found.end()) for found in _BOUNDARY.finditer(head)
    )


def frames(stream: BinaryIO, on_junk: Callable[[int, int], None]) -> Iterator[RawRecord]:
    """`on_junk` gets the offset and size of each stretch that is no part of a record."""
    data, origin, place, has_more = b"", 0, 0, True
    while True:
        if has_more and len(data) - place <= limits.RECORD_SIZE:
            more = stream.read(limits.RECORD_SIZE + 1)
            data, origin, place, has_more = data[place:] + more, origin + place, 0, bool(more)
            continue
        if place >= len(data):
            return
        if (start := _past_filler(data, place)) > place:
            place = start
            continue
        if sound := _sound_record(data, place):
            cut, end = sound
            yield RawRecord(origin + place, data[place:end], cut.values, cut.tags)
        else:
            end = _next_boundary(data, place)
            piece = data[place:end]
            if _is_junk(piece):
                on_junk(origin + place, len(piece))
            else:
                yield recovered(piece, origin + place)
        place = end


def recovered(piece: bytes, offset: int = 0) -> RawRecord:
    try:
        if len(piece) >= limits.RECORD_SIZE:
            raise limits.record_too_large()
        cut, problems = cut_leniently(piece)
    except ProblemError as error:
        return RawRecord(offset, piece, problems=[error.problem])
    return RawRecord(offset, piece, cut.values, cut.tags, problems)


def _past_filler(data: bytes, place: int) -> int:
    while found := _FILLER.match(data, place):
        place = found.end()
    return place


def _sound_record(data: bytes, place: int) -> tuple[Cut, int] | None:
    stated = data[place : place + 5]
    if not stated.isdigit():
        return None
    length = int(stated)
    if wrapped := _wrapped_record(data, place, length):
        return wrapped
    cut = cut_exactly(data[place : place + length]) if place + length <= len(data) else None
    return (cut, place + length) if cut else None


def _wrapped_record(data: bytes, place: int, length: int) -> tuple[Cut, int] | None:
    line_break = _LINE_BREAK.match(data, place + LINE_WIDTH, place + LINE_WIDTH + 3)
    if not line_break or length <= LINE_WIDTH:
        return None
    # Breaks are taken out by position, since a field may hold line breaks of its own.
    width = len(line_break[0])
    end = place + length + (length - 1) // LINE_WIDTH * width
    lines = range(place, end, LINE_WIDTH + width)
    if end > len(data) or not all(data.endswith(line_break[0], 0, at) for at in lines[1:]):
        return None
    cut = cut_exactly(b"".join([data[at : at + LINE_WIDTH] for at in lines])[:length])
    return (cut, end) if cut else None


def _next_boundary(data: bytes, place: int) -> int:
    limit = min(len(data), place + limits.RECORD_SIZE)
    for found in _BOUNDARY.finditer(data, place + 1, limit):
        if found[1] or found[2] or _starts_record(data, found.end()):
            return found.end()
    return limit


def _starts_record(data: bytes, place: int) -> bool:
    """A directory is digits, as an ISIS leader is: the base address tells them apart."""
    size = int(data[place + 12 : place + 17]) - LEADER_SIZE
    if size < ENTRY_SIZE or size % ENTRY_SIZE != 1:
        return False
    start = place + LEADER_SIZE
    longest = size + 3 * (size // LINE_WIDTH + 1)  # with line breaks
    if not _TERMINATOR.search(data, start + size - 1, start + longest):
        return False
    directory = _DIRECTORY.match(data, start, start + longest)
    return directory is not None and len(directory[0].translate(None, b"\r\n")) == size


def _is_junk(piece: bytes) -> bool:
    is_part_of_record = piece[:5].isdigit() or FIELD_END in piece or b"##" in piece.strip(b"#\r\n")
    return not is_part_of_record and not piece.rstrip().endswith((b"\x1d", b"##"))
