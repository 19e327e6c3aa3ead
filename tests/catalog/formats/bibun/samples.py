"""Records typed as on a worksheet or saved in a MARC file."""

from catalog.formats.bibun import FORMAT
from catalog.records.describe import describe
from catalog.records.record import Field, Record, tag_of


def typed(*lines):
    """Each line is a tag, a space and the field's repeats."""
    pairs = (line.split(" ", 1) for line in lines)
    return Record([Field(tag_of(tag), each) for tag, text in pairs for each in text.split("%")])


def in_marc_file(*lines):
    fields = [Field(line[:3], "  " + line[4:].replace("$", "\x1f")) for line in lines]
    return Record(fields, "00000nam a2200000ua 4500")


def shown(record, linked=()):
    return describe(FORMAT.to_marc(FORMAT.public_part(record), linked))


def marc_lines(record):
    fields = FORMAT.to_marc(record).marc.fields
    return [f"{field.tag} {field.value}".replace("\x1f", "$") for field in fields]
