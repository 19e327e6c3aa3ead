"""Opens a spreadsheet as a source of MARC 21 records."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from catalog.files.source import Entry, Source
from catalog.files.tables.headings import COLUMN_ROLES
from catalog.files.tables.reading import read_table
from catalog.files.tables.sheets import Table
from catalog.formats.spreadsheet.books import join_rows
from catalog.formats.spreadsheet.layout import Column, Layout, find_layout
from catalog.formats.spreadsheet.lines import read_lines
from catalog.formats.spreadsheet.marc import to_marc
from catalog.records.problems import Problem, ProblemError, gettext_noop

__all__ = ["COLUMN_ROLES", "Column", "TableSource", "open_table", "table_columns"]


class TableSource(Source):
    """Held in memory, within the limits in `sheets`, as a book's rows may be far apart."""

    syntax = "marc"
    has_control_numbers = False

    def __init__(self, table: Table, layouts: list[Layout]) -> None:
        super().__init__()
        self.container = table.container
        self.encoding = table.encoding
        self.columns = _distinct_columns(layouts)
        self.problems += table.problems
        usable = [layout for layout in layouts if layout.has_title]
        skipped = gettext_noop("Sheet “%(sheet)s” has no title column and was not read.")
        self.problems += [
            Problem("sheet-skipped", skipped, {"sheet": layout.sheet.name})
            for layout in layouts
            if not layout.has_title
        ]
        if unmapped := [c.heading for c in _distinct_columns(usable) if c.samples and not c.role]:
            message = gettext_noop("These columns are kept, but only staff see them: %(headings)s.")
            self.problems.append(Problem("columns-kept", message, {"headings": _listed(unmapped)}))
        self._books = join_rows(line for each in usable for line in read_lines(each, self.problems))

    def entries(self) -> Iterator[Entry]:
        for position, book in enumerate(self._books, 1):
            first = book.lines[0]
            record, raw = (None, first.raw) if first.is_rejected else (to_marc(book), b"")
            problems = [problem for line in book.lines for problem in line.problems]
            yield Entry(position, 0, record, problems, raw, position / len(self._books))


def open_table(
    path: Path, *, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> TableSource:
    """`columns` maps headings to keys of COLUMN_ROLES, or to "" to keep a column private."""
    table, layouts = _read(path, encoding, columns or {})
    if not layouts:
        raise ProblemError.of("table-empty", gettext_noop("The spreadsheet is empty."))
    if not any(layout.has_title for layout in layouts):
        raise ProblemError.of(
            "no-title-column",
            gettext_noop(
                "No column holds the title. The headings are: %(headings)s. "
                "Name one of them “Título”, or choose it when importing."
            ),
            headings=_listed([column.heading for column in _distinct_columns(layouts)]),
        )
    if not any(layout.rows for layout in layouts if layout.has_title):
        message = gettext_noop("The spreadsheet has headings but no rows under them.")
        raise ProblemError.of("table-empty", message)
    return TableSource(table, layouts)


def table_columns(
    path: Path, *, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Column]:
    """For a mapping screen. Unlike `open_table`, it needs no title column."""
    return _distinct_columns(_read(path, encoding, columns or {})[1])


def _read(path: Path, encoding: str | None, roles: Mapping[str, str]) -> tuple[Table, list[Layout]]:
    for role in set(roles.values()) - {"", *COLUMN_ROLES}:
        message = gettext_noop("There is no role “%(name)s”. Choose one of: %(known)s.")
        raise ProblemError.of("bad-mapping", message, name=role, known=", ".join(COLUMN_ROLES))
    table = read_table(path, encoding)
    return table, [find_layout(sheet, roles) for sheet in table.sheets if sheet.rows]


def _distinct_columns(layouts: list[Layout]) -> list[Column]:
    columns: dict[str, Column] = {}
    for layout in layouts:
        for column in layout.columns:
            columns.setdefault(column.heading, column)
    return list(columns.values())


def _listed(headings: list[str]) -> str:
    return " · ".join(heading[:40] for heading in headings[:40])
