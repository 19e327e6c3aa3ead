"""Cuts one ISO 2709 record into fields: by its directory, or failing that by its terminators."""

import re
from collections.abc import Callable
from typing import NamedTuple

from catalog.files.marc.leader import SIZE as LEADER_SIZE
from catalog.records.problems import Problem, ProblemError, gettext_noop

FIELD_END, RECORD_END, ISIS_END = b"\x1e", b"\x1d", b"#"
ENTRY_SIZE = 12
LINE_WIDTH = 80
PADDING = b"\r\n\0\x1a \t"

_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z ]{3}[0-9]{9})*")
_DAMAGED_DIRECTORY = re.compile(rb"((?:[0-9A-Za-z ]{3}[^\x1d-\x1f#]{9})*)([\x1e#])")
_TAG = re.compile("(...).{9}")
_START = re.compile(".{7}(.{5})")
_HIGH_BYTES = bytes(range(0x80, 0x100))
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))
_WRONG_LENGTHS = Problem(
    "wrong-length",
    gettext_noop("The record's stated lengths are wrong; it was read by its terminators."),
)


class Cut(NamedTuple):
    tags: list[str]
    values: list[bytes]


def cut_exactly(record: bytes) -> Cut | None:
    """The fields of a record whose base address and directory are right."""
    address = record[12:17]
    if not address.isdigit() or not record.endswith((RECORD_END, ISIS_END)):
        return None
    base = int(address)
    terminator = record[base - 1 : base]
    if base <= LEADER_SIZE or terminator not in (FIELD_END, ISIS_END):
        return None
    entries = record[LEADER_SIZE : base - 1]
    if len(entries) % ENTRY_SIZE or not (entries.isdigit() or _DIRECTORY.fullmatch(entries)):
        return None
    directory, body = entries.decode(), record[base:-1]
    tags, starts = _TAG.findall(directory), _START.findall(directory)
    *values, rest = body.split(terminator)
    # Nearly always the fields lie in the directory's order, and one split finds them all.
    if (
        len(values) == len(tags) > 0
        and not rest
        and starts == sorted(starts)
        and int(starts[-1]) + len(values[-1]) + 1 == len(body)
        and int(directory[-9:-5]) == len(values[-1]) + 1
    ):
        return Cut(tags, values)
    return _cut_by_directory(tags, directory, body, terminator)


def _cut_by_directory(
    tags: list[str], directory: str, body: bytes, terminator: bytes
) -> Cut | None:
    values, covered = [], 0
    for place in range(0, len(directory), ENTRY_SIZE):
        length, start = (
            int(directory[place + 3 : place + 7]),
            int(directory[place + 7 : place + 12]),
        )
        value = body[start : start + length]
        covered += length
        if len(value) != length or not value.endswith(terminator) or covered > len(body):
            return None
        values.append(value[:-1])
    return Cut(tags, values) if covered == len(body) else None


def cut_leniently(piece: bytes) -> tuple[Cut, list[Problem]]:
    """The fields of the one record in `piece`. Raises ProblemError if some cannot be found."""
    record = piece.rstrip(PADDING)
    unwrapped = record.translate(None, b"\r\n")
    for attempt in (record, unwrapped, b"".join(map(_unpadded, record.splitlines()))):
        if cut := cut_exactly(attempt):
            return cut, [] if attempt[:5] == b"%05d" % len(attempt) else [_WRONG_LENGTHS]
    is_wrapped = b"\x1f" not in record or any(end in record[: LINE_WIDTH + 1] for end in b"\r\n")
    return _cut_by_terminators(unwrapped if is_wrapped else record), [_WRONG_LENGTHS]


def _unpadded(line: bytes) -> bytes:
    return line[:LINE_WIDTH] + line[LINE_WIDTH:].rstrip()


def _cut_by_terminators(record: bytes) -> Cut:
    found = _DAMAGED_DIRECTORY.match(record, LEADER_SIZE)
    if not found or not found[1]:
        raise _unreadable(record)
    directory, terminator, body = found[1].decode("latin-1"), found[2], record[found.end() :]
    if body.endswith(RECORD_END):
        body = body[:-1].removesuffix(terminator) + terminator
    elif body.endswith(ISIS_END * 2):
        body = body[:-1]
    *parts, rest = body.split(terminator)
    entries = [directory[at : at + ENTRY_SIZE] for at in range(0, len(directory), ENTRY_SIZE)]
    if rest or len(parts) < len(entries):
        raise _unreadable(record)
    order = list(range(len(entries)))
    if _starts_are_usable(entries):
        order.sort(key=lambda index: entries[index][7:])
    lengths = [_number(entries[index][3:7]) for index in order]
    texts = _regrouped(parts, lengths, terminator)
    if texts is None:
        raise _unreadable(record)
    values = [text for _, text in sorted(zip(order, texts, strict=True))]
    return Cut([entry[:3] for entry in entries], values)


def _starts_are_usable(entries: list[str]) -> bool:
    """Whether the fields, taken in order of their starts, follow one another without gaps."""
    expected = 0
    for entry in sorted(entries, key=lambda each: each[7:]):
        if not (entry.isascii() and entry[3:].isdigit()) or int(entry[7:]) != expected:
            return False
        expected += int(entry[3:7])
    return True


def _regrouped(parts: list[bytes], lengths: list[int], terminator: bytes) -> list[bytes] | None:
    """One value for each stated length, joining the parts of a text that holds the terminator."""
    spare = len(parts) - len(lengths)
    if not spare:
        return parts
    # The lengths may date from before a change to or from UTF-8.
    body = terminator.join(parts) + terminator
    measures: list[Callable[[bytes], int]] = [len, _length_in_code_page, _length_in_utf8]
    measure = min(measures, key=lambda each: abs(each(body) - sum(lengths)))
    values, left = [], parts[::-1]
    for stated in lengths:
        taken = [left.pop()]
        missing = stated - measure(taken[0]) - 1
        while spare and abs(missing - (more := measure(left[-1]) + 1)) < abs(missing):
            taken.append(left.pop())
            spare, missing = spare - 1, missing - more
        values.append(terminator.join(taken))
    return None if any(left) else values


def _length_in_code_page(utf8: bytes) -> int:
    return len(utf8.translate(None, _CONTINUATION_BYTES))


def _length_in_utf8(code_page: bytes) -> int:
    return 2 * len(code_page) - len(code_page.translate(None, _HIGH_BYTES))


def _number(digits: str) -> int:
    return int(digits) if digits.isascii() and digits.isdigit() else 0


def _unreadable(record: bytes) -> ProblemError:
    if record.endswith((RECORD_END, ISIS_END * 2)):
        message = gettext_noop("The record is damaged: its directory does not match its fields.")
        return ProblemError.of("damaged-record", message)
    return cut_off()


def cut_off() -> ProblemError:
    return ProblemError.of("cut-off", gettext_noop("The record is cut off before its end."))
