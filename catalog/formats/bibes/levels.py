"""What a BIBES record describes."""

import re
from enum import Enum

from catalog.records.record import Record

_PAGE_RANGE = re.compile(r"p(?:p|[aá]gs?)?\.? ?(\d{1,5})(?: ?- ?(\d{1,5}))?", re.IGNORECASE)


class Level(Enum):
    BOOK = "m"
    SERIAL = "s"
    ARTICLE = "as"
    PART = "am"
    OTHER_EDITION = "other edition"

    @property
    def is_analytic(self) -> bool:
        return self in (Level.ARTICLE, Level.PART)


_STATED = {level.value: level for level in (Level.SERIAL, Level.ARTICLE, Level.PART)}


def level_of(record: Record) -> Level:
    """By field 6; where it was left out, by the fields that only one level uses."""
    if stated := _STATED.get(record.text("006").lower()):
        return stated
    tags = {field.tag for field in record.fields if field.value.strip()}
    if "018" not in tags:
        if "030" in tags:
            return Level.SERIAL
        return Level.OTHER_EDITION if tags & {"066", "100", "101"} else Level.BOOK
    if "066" in tags and tags & {"100", "101"}:
        return Level.OTHER_EDITION
    if tags & {"031", "130"}:
        return Level.ARTICLE
    if "066" in tags:
        return Level.PART if last_page_cited(record) else Level.OTHER_EDITION
    return Level.BOOK


def last_page_cited(record: Record) -> int:
    """63 for an analytic's `p 52-63`; 0 for a book's `230 p`."""
    found = _PAGE_RANGE.match(record.text("020"))
    return int(found[2] or found[1]) if found else 0
