"""One MARC field as ISIS keeps it: `1#^aBorges`, with `#` for a blank."""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Iterable

from catalog.records.record import DELIMITER, Field

_CODED_TAGS = ("006", "007", "008")
_MARK = re.compile(r"\^([0-9A-Za-z])")
# Before the first subfield: indicators alone, or indicators run into text that lost its ^a.
_INDICATORS = re.compile(r"[0-9#_\\ ]{0,2}(?=\s*\^[0-9A-Za-z])|#[0-9#]|[0-9]#")
_BLANKS = str.maketrans("#_\\", "   ")
_LOOKALIKE_CARET = "ˆ"  # ISIS has no escape for a caret that would read as a subfield mark

# A stored field and how the editor sees it. Either may be missing.
Pair = tuple[Field | None, Field | None]


def is_control(tag: str) -> bool:
    return len(tag) == 3 and tag < "010"


def as_marc(stored: Field) -> Field | None:
    """None for a field with nothing in it, such as the bare `##` that a blank form leaves."""
    if stored.value[2:3] == DELIMITER:
        return stored
    tag, value = stored.tag, stored.value.replace(DELIMITER, " ")
    if is_control(tag):
        text = value.replace("#", " ") if tag in _CODED_TAGS else value
        return Field(tag, text) if value.strip() else None
    indicators = found[0] if (found := _INDICATORS.match(value)) else ""
    head, *rest = _MARK.split(value[len(indicators) :])
    subfields = [("a", head)] if head.strip() else []
    # ISIS ignores the case of a code, but Koha's items tell $D from $d.
    codes = rest[::2] if tag == "952" else map(str.lower, rest[::2])
    subfields += zip(codes, rest[1::2], strict=True)
    if tag == "010":
        subfields = [(code, text.replace("#", " ")) for code, text in subfields]
    if not any(text.strip() for _, text in subfields):
        return None
    # A lone indicator on a subject is its thesaurus, which is the second.
    indicators = indicators.rjust(2) if tag.startswith("6") else indicators
    return Field.marc(tag, indicators.translate(_BLANKS), subfields)


def as_isis(field: Field) -> Field:
    if not field.is_marc_data:
        is_coded = field.tag in _CODED_TAGS
        return Field(field.tag, field.value.replace(" ", "#")) if is_coded else field
    body = "".join(
        "^" + code + _MARK.sub(_LOOKALIKE_CARET + r"\1", text) for code, text in field.subfields
    )
    return Field(field.tag, field.indicators.replace(" ", "#") + body)


def with_edits(
    pairs: Iterable[Pair], edited: Iterable[Field], as_stored: Callable[[Field], Field]
) -> list[Field]:
    """Untouched fields, and those that the editor never saw, come back as they were stored."""
    # Each stored field travels with the unseen ones that follow it.
    fields: list[Field] = []
    run = fields
    runs: defaultdict[Field, deque[tuple[Field | None, list[Field]]]] = defaultdict(deque)
    for stored, shown in pairs:
        if shown:
            run = []
            runs[shown].append((stored, run))
        elif stored:
            run.append(stored)
    for field in edited:
        stored, unseen = runs[field].popleft() if runs[field] else (as_stored(field), [])
        fields += [stored, *unseen] if stored else unseen
    return fields + [each for left in runs.values() for _, unseen in left for each in unseen]
