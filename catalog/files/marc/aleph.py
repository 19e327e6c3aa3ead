"""Aleph's sequential text: `000000002 24510 L $$aTitle`, one field a line."""

import codecs
import re
from collections.abc import Iterator
from functools import partial

from catalog.files import limits
from catalog.files.encodings.decoder import Decoded
from catalog.files.marc.fields import control_field, data_field
from catalog.files.marc.leader import normal_leader
from catalog.files.marc.unimarc import normalised
from catalog.files.reading import FileSource, RawRecord
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, Record

_LINE = re.compile(r"([0-9]{9}) (\w{3})(.)(.) [A-Z](?: (.*))?", re.DOTALL)
_FIRST_LINES = re.compile(rb"(?:\xef\xbb\xbf)?\s*[0-9]{9} \w{3}.. [A-Z] ")
_NUMBER = re.compile(rb"[0-9]{9}(?= )")
_CODED_TAGS = ("LDR", "006", "007", "008")
# A field of over 2,000 bytes goes on in another line: in mid-subfield, or at the next subfield.
_SAME_SUBFIELD, _NEXT_SUBFIELD = "$$9^^", "$$9^"


def is_aleph(head: bytes) -> bool:
    return _FIRST_LINES.match(head) is not None


class AlephSource(FileSource):
    container = "aleph"
    syntax = "marc"

    def _raw_records(self) -> Iterator[RawRecord]:
        number, start, end, lines = b"", 0, 0, list[bytes]()
        for line in self._lines():
            text = line.removeprefix(codecs.BOM_UTF8).strip(b"\r\n\x1a")
            if (found := _NUMBER.match(text)) and found[0] != number:
                if lines:
                    yield _raw_record(start, end, lines)
                number, start, lines = found[0], end, []
            end += len(line)
            if text.strip() and (end - start <= limits.RECORD_SIZE or not lines):
                lines.append(text)
        if lines:
            yield _raw_record(start, end, lines)

    def _lines(self) -> Iterator[bytes]:
        """However they end. Latin-1 carries any byte through the text layer."""
        with self.path.open(encoding="latin-1", newline="") as file:
            for line in iter(partial(file.readline, limits.RECORD_SIZE + 1), ""):
                yield line.encode("latin-1")

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        number, lines = "", list[list[str]]()
        for text in decoded.texts:
            if (found := _LINE.fullmatch(text)) is None:
                message = gettext_noop("This line is not a field of an Aleph record: “%(text)s”.")
                raise ProblemError.of("bad-line", message, text=text[:60].replace("\0", ""))
            number, tag, first, second, value = found.groups("")
            value = value if tag in _CODED_TAGS else value.rstrip(" \t")
            if lines and lines[-1][0] == tag and value.startswith(_NEXT_SUBFIELD):
                is_same = value.startswith(_SAME_SUBFIELD)
                lines[-1].append(
                    " " + value[len(_SAME_SUBFIELD) + 3 :]
                    if is_same
                    else value[len(_NEXT_SUBFIELD) :]
                )
            else:
                lines.append([tag, first, second, value])
        fields = [
            _field(tag, first, second, "".join(parts)) for tag, first, second, *parts in lines
        ]
        leader = next((each.value for each in fields if each.tag == "LDR"), "")
        fields = [each for each in fields if each.tag != "LDR"]
        if all(each.tag != "001" for each in fields):
            fields.insert(0, Field("001", number))
        return normalised(Record(fields, normal_leader(leader.replace("-", " "))))


def _raw_record(start: int, end: int, lines: list[bytes]) -> RawRecord:
    problems = [limits.record_too_large().problem] if end - start > limits.RECORD_SIZE else []
    return RawRecord(start, b"\n".join([*lines, b""]), lines, problems=problems)


def _field(tag: str, first: str, second: str, value: str) -> Field:
    head, *parts = value.split("$$")
    if not parts:
        return control_field(tag, value.replace("^", " ") if tag in _CODED_TAGS else value)
    subfields = [("a", head)] if head.strip() else []
    return data_field(
        tag, first, second, subfields + [(each[0], each[1:]) for each in parts if each]
    )
