"""Reads the record that the editor sends, as a list of fields or as text."""

import re
import unicodedata
from typing import Any

import orjson
from django.http import QueryDict

from catalog.formats.worksheets.starting import LEADER, presets_of
from catalog.formats.worksheets.typed_text import read_text
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import DELIMITER, Field, Record
from catalog.staff.editor.context import Desk

MOST_FIELDS = 10_000
_LEADER_LENGTH = 24
_TAGS = {"isis": re.compile("[0-9]{3,5}"), "marc": re.compile("[0-9]{3}")}


def record_to_json(record: Record) -> dict[str, Any]:
    return {"leader": record.leader, "fields": [list(field) for field in record.fields]}


def submitted_record(desk: Desk, data: QueryDict) -> Record:
    """In editable shape. Fields that the stored record has are left exactly as they came."""
    if "record" in data:
        typed = _from_json(data.get("record", ""))
    else:
        typed = read_text(desk.format, data.get("text", ""))
    original = desk.format.to_editable(desk.original)
    if len(typed.fields) > max(MOST_FIELDS, len(original.fields)):
        message = gettext_noop("A record may have at most %(limit)s fields.")
        raise ProblemError.of("too-many-fields", message, limit=MOST_FIELDS)
    untouched = set(original.fields)
    tags = {field.tag for field in untouched}
    fields = (each if each in untouched else _tidied(desk, each, tags) for each in typed.fields)
    return Record(
        [each for each in fields if each in untouched or each.text],
        _leader(desk, typed.leader, original, data.get("worksheet", "")),
        original.mfn,
    )


def _from_json(text: str) -> Record:
    try:
        sent = orjson.loads(text)
        record = Record([Field(*each) for each in sent["fields"]], sent["leader"])
    except (ValueError, TypeError, KeyError):
        raise _malformed() from None
    parts = (record.leader, *(part for field in record.fields for part in field))
    if not all(isinstance(each, str) for each in parts):
        raise _malformed()
    return record


def _malformed() -> ProblemError:
    message = gettext_noop("The record did not arrive whole. Try to save it again.")
    return ProblemError.of("malformed-record", message)


def _tidied(desk: Desk, field: Field, own_tags: set[str]) -> Field:
    syntax = desk.format.editable_syntax
    is_known = field.tag in own_tags or field.tag in desk.format.definition.fields
    if field.tag == LEADER or not (is_known or _TAGS[syntax].fullmatch(field.tag)):
        message = gettext_noop("“%(tag)s” is not a field's tag.")
        raise ProblemError.of("bad-tag", message, tag=field.tag[:20])
    value = field.value.replace("\0", "")
    if syntax == "isis":
        value = value.replace(DELIMITER, " ")
    return Field(field.tag, unicodedata.normalize("NFC", value))


def _leader(desk: Desk, typed: str, original: Record, worksheet: str) -> str:
    if LEADER not in desk.format.definition.fields or (desk.row and typed in ("", original.leader)):
        return original.leader
    if not typed.strip():
        sheet = desk.format.definition.worksheets[desk.worksheet_for(Record(), worksheet)]
        return presets_of(desk.format, sheet)[LEADER]
    return re.sub("[^ -~]", " ", typed).ljust(_LEADER_LENGTH)[:_LEADER_LENGTH]
