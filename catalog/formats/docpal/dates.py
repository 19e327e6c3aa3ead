"""Normalised dates: YYYYMMDD, with 00 for a month or a day that the document does not give."""

import re
from datetime import date
from typing import NamedTuple

_DATE = re.compile(r"([12][0-9]{3})-?([0-9]{2})-?([0-9]{2})")
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}")
_MONTHS = "ene. feb. mar. abr. mayo jun. jul. ago. sept. oct. nov. dic."


class PartialDate(NamedTuple):
    year: int
    month: int
    day: int

    def __str__(self) -> str:
        month = _MONTHS.split()[self.month - 1] if self.month else ""
        return " ".join(str(part) for part in (self.day, month, self.year) if part)


def read_date(typed: str) -> PartialDate | None:
    found = _DATE.fullmatch(typed)
    if not found:
        return None
    year, month, day = map(int, found.groups())
    try:
        date(year, month or 1, day or 1)
    except ValueError:
        return None
    return None if day and not month else PartialDate(year, month, day)


def year_of(normalised: str, written: str) -> str:
    found = _YEAR.search(normalised) or _YEAR.search(written)
    return found[0] if found else ""


def shown_date(normalised: str, part: str, written: str) -> str:
    """The date as the document writes it, completed from the other two fields."""
    written = written.rstrip(".")
    if written:
        text = written if _YEAR.search(written) else f"{written} {year_of(normalised, '')}"
    else:
        text = str(read_date(normalised) or year_of(normalised, "") or normalised.strip("0"))
    return (text if part.lower() in text.lower() else f"{part} {text}").strip()
