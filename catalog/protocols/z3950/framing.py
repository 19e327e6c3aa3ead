"""Cuts one BER message from a stream, within limits, before the decoder sees any of it."""

from collections.abc import Callable

from catalog.protocols.failures import garbled, too_large

PROTOCOL = "Z39.50"
_DEEPEST = 32
_MOST_ELEMENTS = 20_000
_LONGEST_TAG = 4
_LONGEST_LENGTH = 8
_CONSTRUCTED = 0x20
_CLASS_AND_FORM = 0xE0
_CONTEXT_CONSTRUCTED = 0xA0
_LONG_TAG = 0x1F
_MORE = 0x80
_END_OF_CONTENTS = b"\0\0"


def read_message(read: Callable[[int], bytes], limit: int) -> bytes:
    """`read` gives exactly so many bytes. Every length in the result is definite."""
    return _Reader(read, limit).element(0)


class _Reader:
    def __init__(self, read: Callable[[int], bytes], limit: int) -> None:
        self._read, self._limit = read, limit
        self._taken = 0
        self._elements = 0

    def element(self, depth: int) -> bytes:
        self._elements += 1
        if depth > _DEEPEST or self._elements > _MOST_ELEMENTS:
            raise garbled(PROTOCOL)
        tag = self._tag(is_outermost=depth == 0)
        length = self._length()
        if tag[0] & _CONSTRUCTED:
            content = self._children(length, depth + 1)
        elif length is None:
            raise garbled(PROTOCOL)
        else:
            content = self._take(length)
        return tag + _definite(len(content)) + content

    def _children(self, length: int | None, depth: int) -> bytes:
        children = []
        if length is None:
            while (child := self.element(depth)) != _END_OF_CONTENTS:
                children.append(child)
        else:
            end = self._taken + length
            while self._taken < end:
                children.append(self.element(depth))
            if self._taken > end:
                raise garbled(PROTOCOL)
        return b"".join(children)

    def _tag(self, is_outermost: bool) -> bytes:
        tag = self._take(1)
        # A web or mail server is told apart at its first byte.
        if is_outermost and tag[0] & _CLASS_AND_FORM != _CONTEXT_CONSTRUCTED:
            raise garbled(PROTOCOL)
        goes_on = tag[0] & _LONG_TAG == _LONG_TAG
        while goes_on:
            if len(tag) == _LONGEST_TAG:
                raise garbled(PROTOCOL)
            tag += self._take(1)
            goes_on = bool(tag[-1] & _MORE)
        return tag

    def _length(self) -> int | None:
        first = self._take(1)[0]
        if first <= _MORE:
            return None if first == _MORE else first
        if first - _MORE > _LONGEST_LENGTH:
            raise garbled(PROTOCOL)
        length = int.from_bytes(self._take(first - _MORE))
        self._check_room(length)
        return length

    def _take(self, count: int) -> bytes:
        self._check_room(count)
        self._taken += count
        return self._read(count)

    def _check_room(self, count: int) -> None:
        if self._taken + count > self._limit:
            raise too_large(self._limit)


def _definite(length: int) -> bytes:
    if length < _MORE:
        return bytes([length])
    octets = length.to_bytes((length.bit_length() + 7) // 8)
    return bytes([_MORE | len(octets)]) + octets
