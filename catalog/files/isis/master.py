"""CDS/ISIS master files, in their four layouts, read through the cross-reference (XRF) file."""

import struct
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from catalog.files import limits
from catalog.files.encodings.decoder import Decoded
from catalog.files.iso2709.directory import cut_off
from catalog.files.reading import FileSource, RawRecord, clean_fields
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record, tag_of

_BLOCK_SIZE = 512
_POINTERS_IN_BLOCK = 127
_CONTROL = struct.Struct("<iiiHBB")  # zero, next MFN, next block, next offset, type, shift
_CONTROL_SIZE = 32
_LARGEST_SHIFT = 9
_DELETED = 1
_CHECKED_POINTERS = 20


class _Layout(NamedTuple):
    leader: struct.Struct  # MFN, length, base, field count, status
    entry: struct.Struct  # tag, position, length


_LAYOUTS = (
    _Layout(struct.Struct("<ih6xHHH"), struct.Struct("<HHH")),  # packed
    _Layout(struct.Struct("<ih8xHHH"), struct.Struct("<HHH")),  # aligned
    _Layout(struct.Struct("<ii6xIHH"), struct.Struct("<HII")),  # FFI packed
    _Layout(struct.Struct("<ii8xIHH"), struct.Struct("<H2xII")),  # FFI aligned
)
_LONGEST_LEADER = max(layout.leader.size for layout in _LAYOUTS)


class _Leader(NamedTuple):
    layout: _Layout
    mfn: int
    length: int
    base: int
    status: int


def is_master(head: bytes) -> bool:
    if len(head) < _CONTROL_SIZE:
        return False
    zero, next_mfn, next_block, next_offset, _, shift = _CONTROL.unpack_from(head)
    return bool(
        zero == 0
        and 0 < next_mfn < 1 << 26
        and next_block > 0
        and next_offset <= _BLOCK_SIZE + 1
        and shift <= _LARGEST_SHIFT
    )


class MasterSource(FileSource):
    container = "isis-master"
    syntax = "isis"

    def __init__(self, path: Path, xrf: Path | None, encoding: str | None = None) -> None:
        with path.open("rb") as master:
            _, self._next_mfn, _, _, _, self._shift = _CONTROL.unpack(master.read(_CONTROL.size))
            self._layouts = list(_LAYOUTS)
            self._xrf = xrf if xrf and self._fits(xrf, master) else None
            self._scanned = [] if self._xrf else self._scan(master)
        self._last_mfn = 0
        super().__init__(path, encoding)
        if not xrf:
            message = gettext_noop(
                "The .xrf file is missing, so the master was scanned; deleted records may reappear."
            )
            self._note(Problem("no-xrf", message))
        elif not self._xrf:
            message = gettext_noop(
                "The .xrf file does not fit this master, so the master was scanned; "
                "deleted records may reappear."
            )
            self._note(Problem("wrong-xrf", message))

    def _raw_records(self) -> Iterator[RawRecord]:
        with self.path.open("rb") as master:
            for mfn, offset in self._places(self._xrf) if self._xrf else self._scanned:
                leader = self._leader(master, offset, mfn)
                if leader is None:
                    master.seek(offset)
                    yield _rejected(offset, master.read(_BLOCK_SIZE), _damaged(mfn))
                elif leader.status != _DELETED:
                    yield _cut(master, offset, leader)

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        return Record(clean_fields(raw.tags, decoded.texts), mfn=raw.mfn)

    def _progress(self, raw: RawRecord) -> float:
        self._last_mfn = raw.mfn or self._last_mfn
        return self._last_mfn / max(1, self._next_mfn - 1)

    def _places(self, xrf: Path) -> Iterator[tuple[int, int]]:
        """The MFN and offset of each live record."""
        mfn = 0
        with xrf.open("rb") as stream:
            while len(block := stream.read(_BLOCK_SIZE)) == _BLOCK_SIZE:
                for (pointer,) in struct.iter_unpack("<i", block[4:]):
                    mfn += 1
                    if pointer > 0:
                        place = pointer << self._shift
                        yield mfn, max(0, ((place >> 11) - 1) * _BLOCK_SIZE + (place & 511))

    def _fits(self, xrf: Path, master: BinaryIO) -> bool:
        if xrf.stat().st_size // _BLOCK_SIZE * _POINTERS_IN_BLOCK < self._next_mfn - 1:
            return False
        size = master.seek(0, 2)
        places = islice(self._places(xrf), _CHECKED_POINTERS)
        found = [self._leader(master, at, mfn) is not None for mfn, at in places if at < size]
        return 2 * sum(found) > len(found) or self._next_mfn == 1

    def _scan(self, master: BinaryIO) -> list[tuple[int, int]]:
        """The last version of each record, since an update is written at the end."""
        latest = {}
        size, offset = master.seek(0, 2), _CONTROL_SIZE
        step = max(2, 1 << self._shift)
        while (offset := offset + -offset % step) < size:
            if leader := self._leader(master, offset):
                latest[leader.mfn] = offset
                offset += leader.length
            else:
                offset += step
        return sorted(latest.items())

    def _leader(self, master: BinaryIO, offset: int, mfn: int | None = None) -> _Leader | None:
        """The layout is not recorded: it is the one in which the leader's numbers agree."""
        master.seek(offset)
        head = master.read(_LONGEST_LEADER).ljust(_LONGEST_LEADER, b"\0")
        found = int.from_bytes(head[:4], "little")
        if not (found == mfn if mfn else 0 < found < self._next_mfn):
            return None
        for layout in self._layouts:
            _, length, base, count, status = layout.leader.unpack_from(head)
            length = abs(length)  # negative while locked, and a crash leaves it so
            if base == layout.leader.size + count * layout.entry.size <= length and status <= 1:
                if count:  # an empty record fits more than one layout
                    self._layouts.sort(key=lambda each: each is not layout)
                return _Leader(layout, found, length, base, status)
        return None


def _cut(master: BinaryIO, offset: int, leader: _Leader) -> RawRecord:
    master.seek(offset)
    data = master.read(min(leader.length, limits.RECORD_SIZE))
    if leader.length > limits.RECORD_SIZE:
        return _rejected(offset, data, limits.record_too_large())
    if len(data) < leader.length:
        return _rejected(offset, data, cut_off())
    layout, body = leader.layout, data[leader.base :]
    entries = list(layout.entry.iter_unpack(data[layout.leader.size : leader.base]))
    overflows = any(start + length > len(body) for _, start, length in entries)
    if overflows or sum(length for _, _, length in entries) > len(body):
        return _rejected(offset, data, _damaged(leader.mfn))
    values = [body[start : start + length] for _, start, length in entries]
    return RawRecord(offset, data, values, [tag_of(tag) for tag, _, _ in entries], mfn=leader.mfn)


def _rejected(offset: int, data: bytes, error: ProblemError) -> RawRecord:
    return RawRecord(offset, data, problems=[error.problem])


def _damaged(mfn: int) -> ProblemError:
    message = gettext_noop("The record with MFN %(mfn)s is damaged or missing from the master.")
    return ProblemError.of("damaged-record", message, mfn=mfn)
