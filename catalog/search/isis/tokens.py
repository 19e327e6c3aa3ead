"""How the staff index holds a key: one token for the key and its tag, with no positions."""

import re
from collections.abc import Sequence

from catalog.formats.base import Format
from catalog.records.copy import Copy
from catalog.records.record import Record, fields_from
from catalog.search.isis.keys import keys_by_field

KEYS_FIELD = "keys"
BEFORE_TAG = "\1"
# Keys that start outside ASCII go behind this, so that the dictionary can list its initials.
OTHER_INITIAL = "\x7f"
_SPACE = "\2"
_BEFORE_OTHER_INITIAL = re.compile(r"^(?=[^\0-~])", re.MULTILINE)


def whole_record(format_: Format, fields: list[list[str]], copies: Sequence[Copy]) -> Record:
    """Stored fields with the copies written back, since formats index those too."""
    record = Record(fields_from(fields))
    if copies:
        record.fields += format_.write_copies(copies)
    return record


def index_text(format_: Format, record: Record) -> str:
    """The record's tokens, one a line."""
    lines = []
    for tag, keys in keys_by_field(format_, record):
        keys.append("")
        lines.append(f"{BEFORE_TAG}{tag}\n".join(keys))
    return token_start("".join(lines))


def token_start(key: str) -> str:
    spaceless = key.replace(" ", _SPACE)
    if spaceless.isascii() and OTHER_INITIAL not in spaceless:
        return spaceless
    return _BEFORE_OTHER_INITIAL.sub(OTHER_INITIAL, spaceless)


def key_of(start: str) -> str:
    return start.removeprefix(OTHER_INITIAL).replace(_SPACE, " ")
