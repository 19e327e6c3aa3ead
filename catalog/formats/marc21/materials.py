"""What the leader says a record is: which 008 layout applies and which worksheet suits."""

from catalog.records.record import Field, Record

BLANK_LEADER = "00000nam a2200000 a 4500"
BLANK_008 = "000000nuuuuuuuuxx " + "|" * 17 + "und d"
_KINDS_BY_TYPE = {
    record_type: kind
    for types, kind in (
        ("at", "book"),
        ("s", "serial"),  # only in 006
        ("ef", "map"),
        ("cdij", "music"),
        ("gkor", "visual"),
        ("m", "computer"),
        ("p", "mixed"),
    )
    for record_type in types
}
_WORKSHEETS = {
    "map": "map",
    "music": "audiovisual",
    "visual": "audiovisual",
    "computer": "electronic",
    "serial": "serial",
}


def kind_of(leader: str) -> str:
    if leader[6:7] == "a" and leader[7:8] in ("b", "i", "s"):
        return "serial"
    return _KINDS_BY_TYPE.get(leader[6:7], "book")


def fixed_field_kind(record: Record, field: Field) -> str:
    """A material such as "book" for 006 and 008; the category letter for 007."""
    if field.tag == "008":
        return kind_of(record.leader)
    if field.tag == "006":
        return _KINDS_BY_TYPE.get(field.value[:1], "")
    return field.value[:1] if field.tag == "007" else ""


def worksheet_for(record: Record) -> str:
    if record.leader[7:8] in ("a", "b"):
        return "analytic"
    if by_kind := _WORKSHEETS.get(kind_of(record.leader)):
        return by_kind
    if record.first("502"):
        return "thesis"
    return "electronic" if record.value("008")[23:24] in ("o", "q", "s") else "book"
