"""The guesses about a spreadsheet that a person should confirm."""

import re
from collections.abc import Iterator, Sequence

from catalog.formats.common.personal_names import has_shape_of_name, inverted
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.regions import filled
from catalog.records.problems import Problem, gettext_noop

_ROWS_ASKED_ABOUT = 8
_EXAMPLES = 3
_PORTUGUESE = re.compile(r"[ãõ]|^(?:o|os|as|um|uma) | (?:do|da|das|em) ", re.IGNORECASE)
_SPANISH = re.compile(r"ñ|\b(?:el|la|los|las|del|y)\b", re.IGNORECASE)
_TABLE = gettext_noop("What does the table at %(table)s hold? Rows: %(count)s.")
_HIDDEN = gettext_noop(
    "The hidden sheet “%(sheet)s” lists books. Rows: %(count)s. Should it be read?"
)
_COLUMN = gettext_noop("What does the column “%(heading)s” hold? It has values such as %(values)s.")
_ROW = gettext_noop("What is row %(row)s, “%(text)s”?")
_NAMES = gettext_noop("Should authors be filed under their surnames? For example: %(examples)s.")


def questions_about(layouts: Sequence[Layout], choices: SheetChoices) -> Iterator[Problem]:
    """Each has the `key` of what it asks about, and the `guess` that stands meanwhile."""
    for layout in layouts:
        if layout.is_doubtful:
            about: dict[str, str | int] = {
                "key": layout.key,
                "guess": layout.kind,
                "count": len(layout.rows),
            }
            message = _HIDDEN if layout.sheet.is_hidden else _TABLE
            yield Problem(
                "ask-table", message, {**about, "table": layout.place, "sheet": layout.sheet.name}
            )
    read = [each for each in layouts if each.is_read]
    columns = {each.heading: each for layout in read for each in layout.columns}
    for heading, column in columns.items():
        if column.is_doubtful:
            values = ", ".join(f"“{each[:40]}”" for each in column.samples[:_EXAMPLES]) or "…"
            about = {"key": heading, "guess": column.role, "heading": heading, "values": values}
            yield Problem("ask-column", _COLUMN, about)
    yield from list(_doubtful_rows(read))[:_ROWS_ASKED_ABOUT]
    authors = [each.values for each in columns.values() if each.role in ("author", "surname")]
    if (
        choices.invert_names is None
        and authors
        and all(each.share(has_shape_of_name) > 0.5 for each in authors)
    ):
        names = list(dict.fromkeys(filter(has_shape_of_name, authors[0].texts)))[:_EXAMPLES]
        is_portuguese = is_in_portuguese(read)
        examples = "; ".join(
            f"{each} → {inverted(each, is_portuguese=is_portuguese)}" for each in names
        )
        yield Problem("ask-names", _NAMES, {"key": "", "guess": "no", "examples": examples})


def is_in_portuguese(layouts: Sequence[Layout]) -> bool:
    titles = [each.values for layout in layouts for each in layout.columns if each.role == "title"]
    return any(each.share(_PORTUGUESE.search) > each.share(_SPANISH.search) for each in titles[:1])


def _doubtful_rows(layouts: Sequence[Layout]) -> Iterator[Problem]:
    for layout in layouts:
        for row in layout.rows if layout.row_kinds else ():
            if (found := layout.row_kinds.get(row.number)) and found.is_doubtful and layout.region:
                about = {"key": layout.region.address(row), "guess": found.kind}
                where = {"row": layout.sheet.place(row), "text": filled(row)[0][:80]}
                yield Problem("ask-row", _ROW, about | where)
