"""Opens a spreadsheet as a source of MARC 21 records."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from catalog.files.source import Entry, Source
from catalog.files.tables.headings import COLUMN_ROLES
from catalog.files.tables.reading import read_table
from catalog.files.tables.sheets import Table
from catalog.formats.common.personal_names import inverted
from catalog.formats.spreadsheet.accounting import (
    SET_ASIDE,
    count_rows,
    left_out_problems,
    listed,
    one_number_a_row,
)
from catalog.formats.spreadsheet.books import join_rows
from catalog.formats.spreadsheet.choices import SheetChoices
from catalog.formats.spreadsheet.kinds import PERSONAL_KINDS
from catalog.formats.spreadsheet.layout import Column, Layout, find_layouts
from catalog.formats.spreadsheet.lines import read_lines
from catalog.formats.spreadsheet.marc import to_marc
from catalog.formats.spreadsheet.questions import is_in_portuguese, questions_about
from catalog.records.problems import ProblemError, gettext_noop

__all__ = ["COLUMN_ROLES", "Column", "TableSource", "open_table", "table_columns"]

_STATING = {"status", "withdrawn_on", "withdrawal_reason"}


class TableSource(Source):
    """Held in memory, within the limits in `sheets`, as a book's rows may be far apart."""

    syntax = "marc"
    has_control_numbers = False
    is_flat = True

    def __init__(
        self, table: Table, layouts: list[Layout], choices: SheetChoices | None = None
    ) -> None:
        super().__init__()
        choices = choices or SheetChoices()
        self.container, self.encoding = table.container, table.encoding
        self.layouts = layouts
        read = [layout for layout in layouts if layout.is_read]
        self.columns = _distinct_columns(read)
        self.headings = [each.heading for each in self.columns]
        shown = {layout.sheet.name for layout in read}
        self.problems += [each for each in table.problems if each.params.get("sheet") not in shown]
        self.problems += left_out_problems(layouts)
        self.questions = list(questions_about(layouts, choices))
        lines = [line for layout in read for line in read_lines(layout, self.problems)]
        self.problems = list({repr(each): each for each in self.problems}.values())
        self.states_status = any(
            line.label.status or line.values.keys() & _STATING for line in lines
        )
        self._books = join_rows(lines)
        self.problems += one_number_a_row(lines)
        self.rows = count_rows(layouts, self._books)
        self.left_out = sum(self.rows[each] for each in SET_ASIDE)
        surname_first = partial(inverted, is_portuguese=is_in_portuguese(read))
        self._invert: Callable[[str], str] = surname_first if choices.invert_names else str

    def entries(self) -> Iterator[Entry]:
        for position, book in enumerate(self._books, 1):
            first, share = book.lines[0], position / len(self._books)
            record, raw = (
                (None, first.raw) if first.is_rejected else (to_marc(book, self._invert), b"")
            )
            problems = [problem for line in book.lines for problem in line.problems]
            yield Entry(position, 0, record, problems, raw, share, book.exported)


def open_table(
    path: Path,
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    choices: SheetChoices | None = None,
) -> TableSource:
    """`columns` maps headings to keys of COLUMN_ROLES, or to "" to keep a column private."""
    table, layouts = read_layouts(path, encoding, columns, choices)
    if not layouts:
        raise ProblemError.of("table-empty", gettext_noop("The spreadsheet is empty."))
    if not any(layout.is_read and layout.has_title for layout in layouts):
        raise _no_books(layouts)
    if not any(layout.rows for layout in layouts if layout.is_read):
        message = gettext_noop("The spreadsheet has headings but no rows under them.")
        raise ProblemError.of("table-empty", message)
    return TableSource(table, layouts, choices)


def table_columns(
    path: Path, *, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Column]:
    """For a mapping screen. Unlike `open_table`, it needs no title column."""
    return mappable_columns(read_layouts(path, encoding, columns)[1])


def mappable_columns(layouts: list[Layout]) -> list[Column]:
    return _distinct_columns([each for each in layouts if each.kind not in PERSONAL_KINDS])


def read_layouts(
    path: Path,
    encoding: str | None = None,
    roles: Mapping[str, str | None] | None = None,
    choices: SheetChoices | None = None,
) -> tuple[Table, list[Layout]]:
    """A heading whose role is None is left to be guessed."""
    chosen = {heading: role for heading, role in (roles or {}).items() if role is not None}
    for role in set(chosen.values()) - {"", *COLUMN_ROLES}:
        message = gettext_noop("There is no role “%(name)s”. Choose one of: %(known)s.")
        raise ProblemError.of("bad-mapping", message, name=role, known=", ".join(COLUMN_ROLES))
    table = read_table(path, encoding)
    sheets = [*table.sheets, *table.hidden_sheets]
    return table, find_layouts(sheets, chosen, choices or SheetChoices())


def _no_books(layouts: list[Layout]) -> ProblemError:
    columns = mappable_columns(layouts)
    if not columns:
        message = gettext_noop(
            "The spreadsheet seems to list people or loans, so nothing in it was stored. "
            "If it lists books, say so when importing it on the web."
        )
        return ProblemError.of("no-books", message)
    if any(each.role == "title" for each in columns):
        message = gettext_noop(
            "No visible table in the spreadsheet seems to list books. "
            "If one does, say so when importing it on the web."
        )
        return ProblemError.of("no-books", message)
    if {each.role for each in columns if each.samples} - {
        "quantity",
        "inventory",
        "copy_detail",
    } == {"isbn"}:
        message = gettext_noop(
            "The file has ISBNs but no titles, and a record needs a title. Add a column “Título”."
        )
        return ProblemError.of("no-title-column", message)
    message = gettext_noop(
        "No column holds the title. The headings are: %(headings)s. "
        "Name one of them “Título”, or choose it when importing."
    )
    return ProblemError.of(
        "no-title-column", message, headings=listed([each.heading for each in columns])
    )


def _distinct_columns(layouts: list[Layout]) -> list[Column]:
    columns: dict[str, Column] = {}
    for layout in layouts:
        for column in layout.columns:
            columns.setdefault(column.heading, column)
    return list(columns.values())
