"""The text that CISIS's `i2id` writes: `!ID n` starts a record and `!vNNN!` a field."""

import re
from collections.abc import Iterator

from catalog.files.encodings.decoder import Decoded
from catalog.files.pieces import lines_of, pieces
from catalog.files.reading import FileSource, RawRecord, clean_fields
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record, tag_of

_START = re.compile(rb"(?:(?<![^\r\n])|\xef\xbb\xbf)[ \t]{0,8}!ID[ \t]+([0-9]{1,9})\b", re.I)
_FIELD = re.compile(rb"[ \t]*!v([0-9]{1,5})!", re.I)
_DELETED = b"[DELETED]"


def is_isis_id(head: bytes) -> bool:
    return _START.search(head) is not None and _FIELD.search(head) is not None


class IsisIdSource(FileSource):
    container = "isis-id"
    syntax = "isis"

    def _raw_records(self) -> Iterator[RawRecord]:
        for raw in pieces(self.path, _START):
            lines = lines_of(raw.raw)
            if not lines:
                continue
            if start := _START.match(lines[0]):
                if _DELETED in lines.pop(0):
                    continue
                raw.mfn = int(start[1])
            elif not raw.problems and not _FIELD.search(raw.raw):
                message = gettext_noop("Text before the first record was skipped.")
                self._note(Problem("text-before-records", message))
                continue
            _cut(raw, lines)
            yield raw

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        return Record(clean_fields(raw.tags, decoded.texts), mfn=raw.mfn)


def _cut(raw: RawRecord, lines: list[bytes]) -> None:
    """A line with no tag goes on with the field above, whose text held a line break."""
    tags: list[str] = []
    values: list[list[bytes]] = []
    for line in lines:
        if found := _FIELD.match(line):
            tags.append(tag_of(int(found[1])))
            values.append([line[found.end() :]])
        elif values and not line.startswith((b"!v", b"!ID")):
            values[-1].append(line)
        else:
            raw.problems.append(untagged_line(line.decode(errors="replace")).problem)
            return
    raw.tags, raw.values = tags, [b"\n".join(each) for each in values]


def untagged_line(line: str) -> ProblemError:
    message = gettext_noop("This line is not a field: %(line)s")
    return ProblemError.of("not-a-field", message, line=line[:60].replace("\0", ""))
