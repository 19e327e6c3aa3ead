"""ISIS field definition tables (FDT), classic and ABCD."""

import re
from dataclasses import replace

from catalog.files.encodings.decoder import decode_text
from catalog.files.source import TableField
from catalog.records.record import tag_of

_NAME_WIDTH = 30
# A name and its subfield codes in fixed columns, then tag, length, type and repeatability.
_CLASSIC = re.compile(r"(.*?)([0-9]{1,5}) +[0-9]{1,6} +[0-9] +([01])\s*")
_CLASSIC_WIDTH = 50
_ABCD_KIND = re.compile(r"[A-Z][A-Z0-9]{0,3}")
_LONGEST_LINE = 200


def read_field_table(data: bytes) -> list[TableField]:
    """The fields that a table defines; none if the bytes are no table."""
    lines = decode_text(data).replace("\x1a", "").splitlines()
    return _abcd_fields(lines) or _classic_fields(lines)


def is_field_table(head: bytes) -> bool:
    lines = [line for line in head.splitlines() if line.strip()]
    defined = sum(1 + len(each.subfields) for each in read_field_table(head))
    return defined > 0 and (3 * defined >= len(lines) or b"***" in lines[:20])


def _classic_fields(lines: list[str]) -> list[TableField]:
    fields = []
    for line in lines:
        line = line[:_LONGEST_LINE]
        head, numbers = line[:_CLASSIC_WIDTH], line[_CLASSIC_WIDTH:]
        if found := _CLASSIC.fullmatch(numbers):
            head += found[1]
        elif found := _CLASSIC.fullmatch(line):
            head = found[1]
        else:
            continue
        if name := head[:_NAME_WIDTH].strip():
            codes = _unnamed(head[_NAME_WIDTH:])
            fields.append(TableField(tag_of(int(found[2])), name, found[3] == "1", codes))
    return fields


def _abcd_fields(lines: list[str]) -> list[TableField]:
    """Columns: kind, tag, name, index mark, repeatable, subfield codes. `S` rows name subfields."""
    fields: list[TableField] = []
    for line in lines:
        columns = [each.strip() for each in line.split("|")]
        if len(columns) < 8 or not _ABCD_KIND.fullmatch(columns[0]):
            continue
        kind, tag, name, _, repeatable, codes = columns[:6]
        if kind == "S" and not tag:
            if fields and (named := _unnamed(codes[:1])):
                subfields = dict(fields[-1].subfields) | {named[0][0]: name}
                fields[-1] = replace(fields[-1], subfields=tuple(subfields.items()))
        elif re.fullmatch("[0-9]{1,5}", tag):
            fields.append(TableField(tag_of(int(tag)), name, repeatable == "1", _unnamed(codes)))
    return fields


def _unnamed(codes: str) -> tuple[tuple[str, str], ...]:
    return tuple(dict.fromkeys(re.findall("[0-9a-z]", codes.lower()), "").items())
