"""The school and district that field 1 names."""

import re
from typing import NamedTuple

from catalog.records.record import Record

_CODE = re.compile(r"\D*([0-9]{1,4})\D+([0-9]{1,3})\D*")


class LibraryCode(NamedTuple):
    school: int
    district: int

    def __str__(self) -> str:
        return f"{self.school}-{self.district}"


def library_code(record: Record) -> LibraryCode | None:
    return read_code(record.text("001", "", "a"))


def read_code(typed: str) -> LibraryCode | None:
    """`15-9`, `015/09` and `Esc. 15 D.E. 9` are all school 15 of district 9."""
    found = _CODE.fullmatch(typed)
    return LibraryCode(int(found[1]), int(found[2])) if found else None
