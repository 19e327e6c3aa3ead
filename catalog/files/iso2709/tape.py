"""Images of labelled magnetic tapes (ANSI X3.27), as IBERMARC was distributed.

Each record starts a block and runs on over as many as it needs. An image is the blocks one after
another, padded or not, or the blocks framed as the SIMH and AWS tape emulators frame them.
"""

import re
from collections.abc import Iterator
from typing import BinaryIO

from catalog.records.problems import Problem, gettext_noop

BLOCK_SIZE = 2048

_LABEL_SIZE = 80
_LONGEST_RECORD = 99_999
_CHUNK_SIZE = 1 << 18
_TAPE_MARK = b"\x13"
_END_OF_RECORD = b"\x1d"
_SIMH_START = b"\x50\x00\x00\x00VOL1"
_AWS_START = b"\x50\x00\x00\x00\xa0\x00VOL1"
_SIMH_END_OF_MEDIUM = b"\xff\xff\xff\xff"
_AWS_TAPE_MARK_FLAG = 0x40
_FILLER = re.compile(rb"[\x00\x13\x1a\r\n ^]*")
# A copy made as text trims a label's trailing blanks and ends it with a line break.
_LABEL = re.compile(rb"(?:VOL|HDR|EOF|EOV|UVL|UHL|UTL)[0-9][^\x13\r\n]{0,76}")
_RECORD_BOUNDARY = re.compile(rb"\x1d|(?=\x13[\r\n]*EO[FV]1)")
_MESSAGES = {
    "tape-unfinished": gettext_noop(
        "The tape ends without its EOF1 label, so its last records may be missing."
    ),
    "tape-continues": gettext_noop(
        "The file goes on in another tape volume; import that one as well."
    ),
    "tape-block-count": gettext_noop(
        "The tape's EOF1 label counts %(declared)s blocks, but %(found)s were read."
    ),
}


def is_tape(head: bytes) -> bool:
    """Whether a file that starts with these bytes is a tape image."""
    return head.startswith((b"VOL1", b"HDR1", _SIMH_START, _AWS_START))


def unblock_tape(source: BinaryIO, target: BinaryIO) -> list[Problem]:
    """Write the records of every file on the tape as plain ISO 2709.

    A damaged record is written too, for the ISO 2709 reader to report.
    """
    problems: dict[str, Problem] = {}

    def report(code: str, **params: int) -> None:
        problems.setdefault(code, Problem(code, _MESSAGES[code], params))

    blocks, is_closed = 0, False
    for piece in _labels_and_records(_unframed(source)):
        if not _LABEL.match(piece):
            target.write(piece)
            blocks += -(-len(piece) // BLOCK_SIZE)
            is_closed = False
        elif piece.startswith((b"EOF1", b"EOV1")):
            declared = int(piece[54:60]) if piece[54:60].isdigit() else 0
            if declared not in (0, blocks):
                report("tape-block-count", declared=declared, found=blocks)
            if piece.startswith(b"EOV1"):
                report("tape-continues")
            blocks, is_closed = 0, True
    if not is_closed:
        report("tape-unfinished")
    return list(problems.values())


def _unframed(source: BinaryIO) -> Iterator[bytes]:
    start = source.tell()
    head = source.read(len(_AWS_START))
    source.seek(start)
    if head.startswith(_SIMH_START):
        return _simh_blocks(source)
    if head.startswith(_AWS_START):
        return _aws_blocks(source)
    return iter(lambda: source.read(_CHUNK_SIZE), b"")


def _simh_blocks(source: BinaryIO) -> Iterator[bytes]:
    """Each block, padded to an even size, lies between two copies of its length."""
    while (header := source.read(4)) and header != _SIMH_END_OF_MEDIUM:
        if length := int.from_bytes(header[:3], "little"):
            yield source.read(length)
            source.read(length % 2 + 4)
        else:
            yield _TAPE_MARK


def _aws_blocks(source: BinaryIO) -> Iterator[bytes]:
    """Each block follows its length, the previous block's length and two bytes of flags."""
    while len(header := source.read(6)) == 6:
        is_mark = header[4] & _AWS_TAPE_MARK_FLAG
        yield _TAPE_MARK if is_mark else source.read(int.from_bytes(header[:2], "little"))


def _labels_and_records(chunks: Iterator[bytes]) -> Iterator[bytes]:
    buffer, place, has_more = b"", 0, True
    while has_more or place < len(buffer):
        if has_more and len(buffer) - place <= _LONGEST_RECORD:
            buffer, place = buffer[place:] + _gathered(chunks), 0
            has_more = len(buffer) >= _CHUNK_SIZE
        elif (filler := _FILLER.match(buffer, place)) and filler[0]:
            place = filler.end()
        elif label := _LABEL.match(buffer, place, place + _LABEL_SIZE):
            yield label[0]
            place = label.end()
        else:
            boundary = _RECORD_BOUNDARY.search(buffer, place, place + _LONGEST_RECORD)
            end = boundary.end() if boundary else place + _LONGEST_RECORD
            yield _mended(buffer[place:end])
            place = end


def _gathered(chunks: Iterator[bytes]) -> bytes:
    """At least a chunk's worth of bytes, unless the tape ends first."""
    gathered = bytearray()
    for chunk in chunks:
        gathered += chunk
        if len(gathered) >= _CHUNK_SIZE:
            break
    return bytes(gathered)


def _mended(record: bytes) -> bytes:
    """Without line breaks between its blocks, and closed so that it cannot swallow the next."""
    unbroken = record.translate(None, b"\r\n")
    if record[:5] == b"%05d" % len(unbroken):
        record = unbroken
    return record if record.endswith(_END_OF_RECORD) else record + _END_OF_RECORD
