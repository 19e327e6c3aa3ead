"""MARC-in-JSON: one record, an array of records, or one record a line."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson

from catalog.files.encodings.decoder import Decoded
from catalog.files.marc.fields import control_field, data_field, is_control, split_field
from catalog.files.marc.leader import normal_leader
from catalog.files.pieces import pieces
from catalog.files.reading import FileSource, RawRecord
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Field, Record, Syntax

# Quotes inside a string are escaped, so this cannot match within a field's text.
_START = re.compile(
    rb'\{(?=\s*+(?:"[A-Za-z_$@]\w*+"\s*+:\s*+(?:"[^"]*+"|[\w.-]++)\s*+,\s*+){0,8}'
    rb'"(?:leader"\s*:\s*"|fields"\s*:\s*\[))'
)
_FIRST_LINE = re.compile(rb"^(?:\xef\xbb\xbf)?[ \t]*[\[{]", re.M)
_BETWEEN_RECORDS = " \t\r\n,[]\x1a\ufeff"
# What is left of an object that wraps the array of records.
_WRAPPER_END = re.compile(r"\s*\][^{]*")
_START_OF_A_LINE = 1000  # bytes


def is_marc_json(head: bytes) -> bool:
    if b"".join(head.split()) == b"[]":
        return True
    return _FIRST_LINE.search(head) is not None and _START.search(head) is not None


class MarcJsonSource(FileSource):
    container = "marc-json"
    syntax: Syntax = "marc"

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        with path.open("rb") as file:
            if b'"leader":"",' in file.read(_START_OF_A_LINE):  # Fichero's export of an ISIS base
                self.syntax = "isis"
        super().__init__(path, encoding)

    def _raw_records(self) -> Iterator[RawRecord]:
        for raw in pieces(self.path, _START):
            if _START.match(raw.raw) or raw.problems:
                yield from _record_and_remains(raw)
            elif raw.raw.strip(b"[] \t\r\n") and not raw.raw.rstrip().endswith(b"["):
                yield RawRecord(raw.offset, raw.raw, [raw.raw])

    def _build(self, raw: RawRecord, decoded: Decoded) -> Record:
        text = decoded.texts[0]
        try:
            return record_from_json(orjson.loads(text))
        except orjson.JSONDecodeError:
            pass
        try:  # slower, but it accepts line breaks and lone surrogates in strings
            return record_from_json(json.loads(text, strict=False))
        except (ValueError, RecursionError) as error:
            message = gettext_noop("The record is not valid JSON: %(cause)s")
            cause = str(error).partition(":")[0]
            raise ProblemError.of("bad-json", message, cause=cause) from error


def _record_and_remains(raw: RawRecord) -> Iterator[RawRecord]:
    """A record whose start is damaged trails the one before it, and must not take it down."""
    body = raw.raw.rstrip(b" \t\r\n,[]\x1a")
    raw.values, remains = [body], ""
    try:
        orjson.loads(body)
    except orjson.JSONDecodeError:
        text = raw.raw.decode("latin-1")
        try:
            _, end = json.JSONDecoder(strict=False).raw_decode(text)
            raw.values, remains = [raw.raw[:end]], text[end:]
        except (ValueError, RecursionError):
            pass
    yield raw
    if remains.strip(_BETWEEN_RECORDS + "\xef\xbb\xbf") and not _WRAPPER_END.fullmatch(remains):
        rest = remains.lstrip(_BETWEEN_RECORDS).encode("latin-1")
        yield RawRecord(raw.offset + len(raw.raw) - len(rest), rest, [rest])


def record_from_json(value: Any) -> Record:
    """Raises ProblemError if the value is not shaped as MARC-in-JSON."""
    try:
        if "variant" in value:
            return Record(list(map(_listed_field, value["fields"])), _text(value["leader"]))
        fields = [_field(tag, content) for each in value["fields"] for tag, content in each.items()]
        return Record(fields, normal_leader(_text(value.get("leader"))))
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        message = gettext_noop("The record is JSON, but not MARC-in-JSON.")
        raise ProblemError.of("not-marc-json", message) from error


def record_to_json(record: Record, problems: list[Problem] | None = None) -> dict[str, Any]:
    problems = [] if problems is None else problems
    fields: list[dict[str, Any]] = []
    for field in record.fields:
        if is_control(field):
            fields.append({field.tag: field.value})
        else:
            indicators, subfields = split_field(field, problems)
            coded = [{code: text} for code, text in subfields]
            content = {"ind1": indicators[0], "ind2": indicators[1], "subfields": coded}
            fields.append({field.tag: content})
    return {"leader": normal_leader(record.leader), "fields": fields}


def _listed_field(field: Any) -> Field:
    """As Fichero's own export of a record a line has it."""
    tag = _text(field["tag"])
    if "subfields" not in field:
        return control_field(tag, _text(field["value"]))
    subfields = [(_text(code), _text(text)) for code, text in field["subfields"]]
    return data_field(tag, _text(field["ind1"]), _text(field["ind2"]), subfields)


def _field(tag: str, content: Any) -> Field:
    if not isinstance(content, dict):
        return control_field(tag, _text(content))
    subfields = [
        (code, _text(text)) for each in content["subfields"] for code, text in each.items()
    ]
    return data_field(tag, _text(content.get("ind1")), _text(content.get("ind2")), subfields)


def _text(value: Any) -> str:
    if isinstance(value, str | int | float):
        return str(value)
    if value is None:
        return ""
    raise TypeError(value)
