"""A table with all that is known or guessed about it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from catalog.files.tables.headings import PERSON_ROLES
from catalog.files.tables.sheets import Row, Sheet
from catalog.formats.spreadsheet.choices import MASK, SheetChoices, column_key
from catalog.formats.spreadsheet.column_values import ColumnValues
from catalog.formats.spreadsheet.columns import Column, guess_columns
from catalog.formats.spreadsheet.kinds import PERSONAL_KINDS, READ_KINDS, guess_kind
from catalog.formats.spreadsheet.labels import Label, is_telling, label_of, named_kind
from catalog.formats.spreadsheet.regions import Region, filled, find_regions
from catalog.formats.spreadsheet.rows import RowKind, may_be_a_footer, sort_rows
from catalog.records.copy import Status

__all__ = ["Column", "Layout", "find_layout", "find_layouts"]


@dataclass(slots=True)
class Layout:
    sheet: Sheet
    header: Row  # a cell for each column; blank ones if the table has no headings
    rows: list[Row]  # with every cell about a person masked
    columns: list[Column]
    region: Region | None = None
    kind: str = "books"  # a key of TABLE_KINDS
    is_doubtful: bool = False
    name: str = ""  # its caption or its sheet's name
    label: Label = field(default_factory=Label)  # what that says of its books
    row_kinds: dict[int, RowKind] = field(default_factory=dict)  # by number; books are left out

    @property
    def has_title(self) -> bool:
        return any(column.role == "title" for column in self.columns)

    @property
    def is_read(self) -> bool:
        return self.kind in READ_KINDS and (self.has_title or self.kind == "withdrawals")

    @property
    def key(self) -> str:
        return self.region.key if self.region else ""

    @property
    def place(self) -> str:
        """As a spreadsheet program writes it: "Hoja1!A3"."""
        return self.key.removeprefix("!")

    @property
    def left(self) -> int:
        return self.region.left if self.region else 0

    def personal_places(self) -> set[int]:
        if self.kind in PERSONAL_KINDS:
            return set(range(max((len(row.cells) for row in self.rows), default=0)))
        return {at for at, column in enumerate(self.columns) if column.role in PERSON_ROLES}


def find_layout(sheet: Sheet, chosen: Mapping[str, str]) -> Layout:
    """The sheet's first table."""
    return find_layouts([sheet], chosen, SheetChoices())[0]


def find_layouts(
    sheets: Sequence[Sheet], chosen: Mapping[str, str], choices: SheetChoices
) -> list[Layout]:
    """`chosen` maps headings to roles, and outranks the guesses."""
    roles = {column_key(heading): role for heading, role in chosen.items()}

    def knows(cell: str) -> bool:
        return len(cell) > 2 and bool(roles.get(column_key(cell[:200])))

    regions = [
        each
        for sheet in sheets
        if sheet.rows
        for each in find_regions(sheet, knows if roles else lambda cell: False, choices)
    ]
    layouts = _with_columns(regions, roles)
    tables = sum(not each.sheet.is_hidden and len(each.columns) > 1 for each in layouts)
    for region, layout in zip(regions, layouts, strict=True):
        _settle_kind(layout, region, choices, is_only_table=tables <= 1)
        if places := layout.personal_places():
            layout.rows = [masked(row, places) for row in layout.rows]
            for column in (layout.columns[at] for at in places if at < len(layout.columns)):
                column.samples = []
        if layout.is_read:
            layout.row_kinds = sort_rows(region, layout.rows, layout.columns, choices)
    return layouts


def masked(row: Row, places: set[int]) -> Row:
    return Row(row.number, [MASK if c and at in places else c for at, c in enumerate(row.cells)])


def _with_columns(regions: list[Region], roles: Mapping[str, str]) -> list[Layout]:
    """Tables with the same headings are guessed together, and so are those that continue one."""
    layouts: list[Layout] = []
    alike: dict[tuple[str, ...], list[Layout]] = defaultdict(list)
    before: tuple[str, ...] = ()
    for region in regions:
        headings = region.headings()
        if not headings and before and _continues(region, alike[before][0], roles):
            key, headings = before, alike[before][0].header.cells
        else:
            named = _names(region)
            kind = next(filter(None, map(named_kind, named)), "").replace("withdrawals", "")
            key = (
                (kind, "|".join(map(column_key, headings)).rstrip("|"))
                if headings
                else (region.key,)
            )
        headings = headings or [""] * max(len(row.cells) for row in region.rows)
        number = region.heading_rows[-1].number if region.heading_rows else 0
        layouts.append(Layout(region.sheet, Row(number, headings), region.rows, [], region))
        alike[key].append(layouts[-1])
        before = key
    for at, group in enumerate(alike.values()):
        columns = _guess(group, roles, f" ({at + 1})" if at else "")
        for layout in group:
            layout.columns = columns
    return layouts


def _guess(group: Sequence[Layout], roles: Mapping[str, str], suffix: str = "") -> list[Column]:
    first = group[0]
    rows = [row for each in group for row in each.rows]
    used = {at for row in (first.header, *rows) for at, cell in enumerate(row.cells) if cell}
    headings = first.header.cells[: max(used, default=-1) + 1]
    seen: Counter[str] = Counter()
    names = []
    for at, heading in enumerate(headings):
        name = heading or xl_col_to_name(first.left + at) + suffix
        seen[column_key(name)] += 1
        names.append(name if (count := seen[column_key(name)]) == 1 else f"{name} ({count})")
    return guess_columns(names, headings, _cells_by_column(rows, len(headings)), roles)


def _cells_by_column(rows: list[Row], width: int) -> list[list[str]]:
    """Of the rows that are likeliest to be the table's own."""
    wide = [row for row in rows if len(filled(row)) > 1 and not may_be_a_footer(row)]
    usual = wide if wide and (4 * len(wide) >= len(rows) or len(rows) < 30) else rows
    return [["".join(row.cells[at : at + 1]) for row in usual] for at in range(width)]


def _continues(region: Region, earlier: Layout, roles: Mapping[str, str]) -> bool:
    """Whether a table with no headings has the columns of the one before it."""
    width = len(earlier.header.cells)
    if any(any(row.cells[width:]) for row in region.rows):
        return False
    sample = Layout(earlier.sheet, earlier.header, earlier.rows[:300], [], earlier.region)
    own = map(ColumnValues, _cells_by_column(region.rows[:300], width))
    agreed = 0
    for column, values in zip(_guess([sample], roles), own, strict=False):
        known = column.values
        if not values:
            if column.role == "title":
                return False
            continue
        is_unlike = known and (
            abs(known.share(str.isdecimal) - values.share(str.isdecimal)) > 0.7
            or (column.role == "title" and values.names - known.names > 0.5)
        )
        if is_unlike or (not values.fits(column.role) and known.fits(column.role)):
            return False
        agreed += 1
    return agreed >= min(2, width) and (agreed > 1 or len(region.rows) > 1)


def _names(region: Region) -> list[str]:
    return [*(filled(row)[0] for row in reversed(region.captions)), region.sheet.name]


def _settle_kind(
    layout: Layout, region: Region, choices: SheetChoices, *, is_only_table: bool
) -> None:
    names = _names(region)
    layout.kind, layout.is_doubtful = guess_kind(names, layout.columns, is_only_table=is_only_table)
    if region.sheet.is_hidden and layout.is_read:
        layout.kind, layout.is_doubtful = "other", True
    if region.key in choices.tables:
        layout.kind, layout.is_doubtful = choices.tables[region.key], False
    layout.name = next(filter(is_telling, names), names[0])
    said = choices.labels.get(region.key)
    if said is None:
        layout.label = label_of(layout.name) if is_telling(layout.name) else Label()
    elif said:
        layout.label = Label(**{said: layout.name})
    is_gone = layout.kind == "withdrawals"
    layout.label = layout.label._replace(
        status=(layout.label.status or Status.WITHDRAWN) if is_gone else ""
    )
