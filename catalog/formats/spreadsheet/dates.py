"""Dates as people type them and as spreadsheets save them."""

import datetime
import re

from catalog.formats.spreadsheet.layout import Layout
from catalog.records.problems import Problem, gettext_noop
from catalog.records.text import fold

DATE_ROLES = ("acquired_on", "withdrawn_on")
_DATE = re.compile(r"([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:[ T][0-9].*)?")
_NAMED_MONTH = re.compile(
    r"([0-9]{1,2})(?: de |[-/ ])([a-z]{3})[a-z]*\.?(?: del? |[-/ ])([0-9]{2}|[0-9]{4})"
)
_MONTH_NAMES = "ene,jan feb mar abr,apr may jun jul ago,aug sep,set oct nov dic,dec"
_MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES.split(), 1)
    for name in names.split(",")
}
_DAY_COUNT = re.compile(r"[2-5][0-9]{4}")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def read_date(cell: str, month_first: bool) -> datetime.date | None:
    if _DAY_COUNT.fullmatch(cell):
        return _EXCEL_EPOCH + datetime.timedelta(int(cell))
    if (named := _NAMED_MONTH.fullmatch(fold(cell))) and named[2] in _MONTHS:
        cell, month_first = f"{named[1]}/{_MONTHS[named[2]]}/{named[3]}", False
    if not (found := _DATE.fullmatch(cell)):
        return None
    first, second, third = map(int, found.groups())
    if len(found[1]) == 4:
        year, month, day = first, second, third
    else:
        year, month, day = (third, first, second) if month_first else (third, second, first)
        if len(found[3]) == 2:
            year += 2000 if year <= datetime.date.today().year % 100 else 1900
    try:
        return datetime.date(year, month, day) if year > 1000 else None
    except ValueError:
        return None


def is_month_first(layout: Layout, problems: list[Problem]) -> bool:
    """A sheet writes all its dates one way, so any day past the 12th tells which."""
    places = [place for place, column in enumerate(layout.columns) if column.role in DATE_ROLES]
    cells = (cell for row in layout.rows for p in places for cell in row.cells[p : p + 1])
    dates = [found for cell in cells if (found := _DATE.fullmatch(cell)) and len(found[1]) < 3]
    if any(int(date[1]) > 12 for date in dates):
        return False
    if any(int(date[2]) > 12 for date in dates):
        return True
    if unsure := next((date[0] for date in dates if int(date[1]) != int(date[2])), None):
        message = gettext_noop(
            "Dates such as %(value)s were read as day, month, year. "
            "If the month comes first, write them as year-month-day."
        )
        problems.append(Problem("date-order-assumed", message, {"value": unsure}))
    return False
