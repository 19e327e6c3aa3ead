"""What readers never see of a MARC 21 record. definition.toml marks the same for the editor."""

import re

from catalog.records.record import DELIMITER, Field, Record

# 59X and 89X are local, and in real files hold cataloguers' initials and order numbers.
PRIVATE_TAGS = frozenset(
    {"365", "541", "583", "859"} | {str(tag) for tag in (*range(590, 600), *range(890, 1000))}
)
PRIVATE_SUBFIELDS = {
    tag: frozenset(codes)
    for tags, codes in (
        ("020 024 037", "c"),
        ("361 526", "x"),
        # $9 has a price in Destiny's 852, and elsewhere the holdings record that it came from.
        ("852 863 864 865 866 867 868", "x9"),
        ("853 854 855", "9"),
        ("856", "klx9"),
        ("857", "x"),
        ("876 877 878", "cex"),
    )
    for tag in tags.split()
}
_PRIVATE_BY_INDICATOR = frozenset({"361", "542", "561"})
_PRIVATE_INDICATOR = "0"
_OTHER_SCRIPT = "880"
_GUARDED_TAGS = PRIVATE_TAGS | _PRIVATE_BY_INDICATOR | {*PRIVATE_SUBFIELDS, _OTHER_SCRIPT}
_HIDDEN_TEXT = {
    tag: re.compile(f"{DELIMITER}[{''.join(codes)}][^{DELIMITER}]*", re.IGNORECASE)
    for tag, codes in PRIVATE_SUBFIELDS.items()
}
_URL_CREDENTIALS = re.compile(r"(?<=://)[^/\s\x1f]*@")


def is_private_tag(tag: str) -> bool:
    """Tags with letters, such as Aleph's CAT and Z30, are a system's own, as 9XX are."""
    return tag in PRIVATE_TAGS or not (tag.isdecimal() or tag in ("", "LDR"))


def public_part(record: Record) -> Record:
    kept = []
    for field in record.fields:
        if field.tag not in _GUARDED_TAGS and field.tag.isdecimal():
            kept.append(field)
        elif shown := public_field(field):
            kept.append(shown)
    return Record(kept, record.leader, record.mfn)


def public_field(field: Field) -> Field | None:
    """The field without its private subfields; None if nothing of it is public."""
    tag, value = field
    if tag == _OTHER_SCRIPT:
        tag = field.first("6")[:3]
    if is_private_tag(tag) or (tag in _PRIVATE_BY_INDICATOR and value[:1] == _PRIVATE_INDICATOR):
        return None
    if hidden := _HIDDEN_TEXT.get(tag):
        value = hidden.sub("", value)
        if "@" in value:
            value = _URL_CREDENTIALS.sub("", value)
    if value == field.value:
        return field
    return Field(field.tag, value) if DELIMITER in value else None
