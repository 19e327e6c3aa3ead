"""Hashes that fit a database bigint and never change between runs or releases."""

from hashlib import blake2b

from catalog.records.record import Record


def text_hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


def record_digest(record: Record) -> int:
    """Equal for the same content in any container, encoding or place in a file."""
    return text_hash(record.leader + "\x1e".join(map("".join, record.fields)))
