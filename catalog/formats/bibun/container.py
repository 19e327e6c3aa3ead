"""Reads BIBUN that was saved in a MARC file as if it had stayed in ISIS.

MARC reserves tags below 010, so 01 to 09 travel as 931 to 939. Uncoded text arrives in $a, and
text whose code the converter did not accept arrives in $9 behind a mark such as `[err3]`.
"""

import re
from collections import defaultdict, deque
from functools import lru_cache

from catalog.records.record import Field, Record, Subfield

_MOVED_TAGS = {f"93{digit}": f"00{digit}" for digit in range(1, 10)}
_HAVE_THEIR_OWN_A = frozenset({"003", "028", "039", "120", "856"})
_MARK = re.compile(r"\[err[0-9]\]")
_UPPER_CASE_CODE = re.compile(r"\[err1\]([A-Z])")


def isis_tag(tag: str) -> str:
    return _MOVED_TAGS.get(tag, tag)


def in_isis_shape(record: Record) -> Record:
    """The same record if it has that shape already. The two kinds of field may be mixed."""
    if not any(field.is_marc_data for field in record.fields):
        return record
    # A MARC tool may have added its own 001, 005 or 008.
    moved = {_MOVED_TAGS[field.tag] for field in record.fields if field.tag in _MOVED_TAGS}
    fields = [isis_field(field) for field in record.fields if field.tag not in moved]
    return Record(fields, mfn=record.mfn)


# Checking, linking and the crosswalk each ask for the same record's fields in turn.
@lru_cache(maxsize=4096)
def isis_field(field: Field) -> Field:
    tag = isis_tag(field.tag)
    if not field.is_marc_data:
        return Field(tag, field.value)
    subfields = [_isis_subfield(tag, code, text) for code, text in field.subfields]
    if tag == "050":
        subfields = [("", text) for _, text in subfields]
    uncoded = " ".join(text for code, text in subfields if not code)
    return Field.isis(tag, [("", uncoded), *(each for each in subfields if each[0])])


def _isis_subfield(tag: str, code: str, text: str) -> Subfield:
    if code == "9":
        if upper := _UPPER_CASE_CODE.match(text):
            return upper[1].lower(), text[upper.end() :]
        return "", _MARK.sub("", text, count=1)
    return ("" if code == "a" and tag not in _HAVE_THEIR_OWN_A else code), text


def in_stored_shape(edited: Record, original: Record) -> Record:
    """Undo `in_isis_shape`: untouched fields come back as stored, and the rest join their kind."""
    if not any(field.is_marc_data for field in original.fields):
        return edited
    moved = {_MOVED_TAGS[field.tag] for field in original.fields if field.tag in _MOVED_TAGS}
    if in_isis_shape(original).fields == edited.fields:
        return original
    stored: defaultdict[Field, deque[Field]] = defaultdict(deque)
    for field in original.fields:
        if field.tag not in moved:
            stored[isis_field(field)].append(field)
    fields = [
        stored[each].popleft() if stored[each] else _contained(each) for each in edited.fields
    ]
    # A MARC tool's own field stays hidden only while the BIBUN field of its tag is there.
    hiding = {isis_tag(field.tag) for field in fields if field.tag in _MOVED_TAGS} & moved
    unseen = [field for field in original.fields if field.tag in hiding]
    return original.with_fields([*unseen, *fields])


def _contained(field: Field) -> Field:
    tag = next((moved for moved, own in _MOVED_TAGS.items() if own == field.tag), field.tag)
    contained = Field.marc(tag, "", ((code or "a", text) for code, text in field.subfields))
    return contained if isis_field(contained) == field else Field(tag, field.value)
