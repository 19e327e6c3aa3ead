"""MARCMaker text (.mrk and .mrk8): a field a line, as in `=245  10$aTitle`."""

import re
from collections.abc import Iterable, Iterator

from catalog.files.encodings.charsets import clean
from catalog.files.encodings.decoder import Decoded
from catalog.files.isis.id_text import untagged_line
from catalog.files.marc.leader import normal_leader
from catalog.files.marc.mnemonics import escape, unescape
from catalog.files.pieces import lines_of, pieces
from catalog.files.reading import FileSource, RawRecord
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import DELIMITER, Field, Record

_LINE = re.compile(r"[ \t]*=([0-9A-Za-z]{3})(?:  |[ \t]|$)(.*)", re.S)
_LEADER_TAGS = ("LDR", "000")
_LEADER = re.compile(rb"(?:(?<![^\r\n])|\xef\xbb\xbf)[ \t]{0,8}=(?:LDR|000)[ \t]", re.I)
_BLANK_LINE = re.compile(rb"\n[ \t\r]*\n(?==)")
_FIELD = re.compile(rb"(?<![^\r\n\xbf])[ \t]{0,8}=[0-9]{3}[ \t]")
_HEAD_SIZE = 1 << 16


def is_marcmaker(head: bytes) -> bool:
    return _LEADER.search(head) is not None or (
        _FIELD.match(head.lstrip(b"\xef\xbb\xbf\r\n")) is not None and b"$" in head
    )


class MarcMakerSource(FileSource):
    container = "mrk"
    syntax = "marc"

    def _raw_records(self) -> Iterator[RawRecord]:
        with self.path.open("rb") as stream:
            head = stream.read(_HEAD_SIZE)
        leader, field = _LEADER.search(head), _FIELD.search(head)
        leaders_come_first = leader and not (field and field.start() < leader.start())
        for raw in pieces(self.path, _LEADER if leaders_come_first else _BLANK_LINE):
            raw.values = lines_of(raw.raw)
            if raw.problems or _FIELD.search(raw.raw) or _LEADER.search(raw.raw):
                yield raw
            elif raw.values:
                message = gettext_noop("Text before the first record was skipped.")
                self._note(Problem("text-before-records", message))

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        return record_from_lines(decoded.texts)


def record_from_lines(lines: Iterable[str]) -> Record:
    """A line with no tag goes on with the field above. Raises ProblemError for a bad line."""
    tagged: list[tuple[str, list[str]]] = []
    for line in lines:
        if found := _LINE.fullmatch(line.rstrip("\r\n")):
            tagged.append((found[1], [found[2]]))
        elif line.startswith("=") or (line.strip() and not tagged):
            raise untagged_line(line)
        elif line.strip():
            tagged[-1][1].append(line.strip())
    leader, fields = "", []
    for tag, parts in tagged:
        text = " ".join(parts)
        if tag.upper() in _LEADER_TAGS and not leader:
            leader = _fixed_text(text)
        else:
            fields.append(Field(tag, clean(_value(tag, text))))
    return Record(fields, normal_leader(leader))


def record_to_lines(record: Record) -> list[str]:
    lines = [f"=LDR  {escape(normal_leader(record.leader))}"]
    for tag, value in record.fields:
        if _is_control_tag(tag):
            text = escape(value).replace(" ", "\\")
        else:
            head, *parts = value.split(DELIMITER)
            indicators = escape(head[:2]).replace(" ", "\\")
            text = "$".join([indicators + escape(head[2:]), *map(escape, parts)])
        lines.append(f"={tag}  {text}")
    return lines


def _is_control_tag(tag: str) -> bool:
    return tag < "010"


def _fixed_text(text: str) -> str:
    return unescape(text.replace("\\", " "))


def _value(tag: str, text: str) -> str:
    if _is_control_tag(tag):
        return _fixed_text(text)
    head, *parts = text.split("$")
    return DELIMITER.join([_fixed_text(head), *map(unescape, parts)])
