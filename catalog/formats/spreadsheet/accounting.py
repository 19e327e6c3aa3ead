"""What became of every row of a spreadsheet. The counts add up to its rows."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from catalog.files.tables.headings import PERSON_ROLES
from catalog.formats.spreadsheet.books import Book
from catalog.formats.spreadsheet.kinds import PERSONAL_KINDS
from catalog.formats.spreadsheet.layout import Layout
from catalog.formats.spreadsheet.lines import Line
from catalog.records.problems import Problem, gettext_noop

# Each is followed by its count, as in "totals: 12".
LEFT_OUT = {
    "rejected": gettext_noop("rejected"),
    "totals": gettext_noop("totals"),
    "sections": gettext_noop("section titles"),
    "notes": gettext_noop("other text"),
    "people": gettext_noop("about people"),
    "loans": gettext_noop("about loans"),
    "other": gettext_noop("in other tables"),
    "headings": gettext_noop("headings"),
    "empty": gettext_noop("empty"),
}
SET_ASIDE = ("totals", "sections", "notes", "people", "loans", "other")
_COUNTED_AS = {
    "book": "of_books",
    "continuation": "of_books",
    "heading": "headings",
    "section": "sections",
    "total": "totals",
    "note": "notes",
    "empty": "empty",
}
_ROWS_LEFT_OUT = {
    "total": ("total-skipped", gettext_noop("These rows are totals, and were not read: %(rows)s.")),
    "section": ("section-rows", gettext_noop("These rows were read as section titles: %(rows)s.")),
    "note": (
        "text-skipped",
        gettext_noop("These rows are not books, and were not read: %(rows)s."),
    ),
}
_NAMED = 12
_A_HABIT = 20  # rows


def count_rows(layouts: Sequence[Layout], books: Sequence[Book]) -> dict[str, int]:
    """A row that crosses two tables counts in each."""
    counts = Counter(dict.fromkeys(("of_books", *LEFT_OUT), 0))
    for sheet in {id(each.sheet): each.sheet for each in layouts}.values():
        counts["empty"] += sheet.rows[-1].number - len(sheet.rows)
    for layout in layouts:
        if region := layout.region:
            above = (region.captions, region.heading_rows, region.repeated_headings)
            counts["headings"] += sum(map(len, above))
        if layout.is_read:
            counts["of_books"] += len(layout.rows) - len(layout.row_kinds)
            counts.update(_COUNTED_AS[each.kind] for each in layout.row_kinds.values())
        else:
            counts[layout.kind if layout.kind in PERSONAL_KINDS else "other"] += len(layout.rows)
    counts["rejected"] = sum(book.lines[0].is_rejected for book in books)
    counts["of_books"] -= counts["rejected"]
    return {
        "total": counts.total(),
        **counts,
        "books": len(books) - counts["rejected"],
        "copies": sum(len(book.copies) for book in books),
    }


def sum_of_rows(
    rows: Mapping[str, int], translate: Callable[[str], str], number: Callable[[int], str] = str
) -> str:
    """The counts as one sentence."""
    start = gettext_noop(
        "Rows: %(total)s. With books: %(of_books)s (books: %(books)s, copies: %(copies)s)"
    )
    parts = [translate(start) % {name: number(count) for name, count in rows.items()}]
    parts += [
        f"{translate(label)}: {number(rows[name])}"
        for name, label in LEFT_OUT.items()
        if rows[name]
    ]
    return "; ".join(parts) + "."


def left_out_problems(layouts: Sequence[Layout]) -> Iterator[Problem]:
    places = defaultdict(list)
    for layout in layouts:
        if not (layout.is_read or layout.sheet.is_hidden):
            yield _table_left_out(layout)
        for row in layout.rows if layout.row_kinds else ():
            if found := layout.row_kinds.get(row.number):
                places[found.kind].append(layout.sheet.place(row))
    for kind, (code, message) in _ROWS_LEFT_OUT.items():
        if places[kind]:
            yield Problem(code, message, {"rows": listed(places[kind], ", ", _NAMED)})
    columns = [
        each for layout in layouts if layout.is_read for each in layout.columns if each.values.fill
    ]
    if personal := [each.heading for each in columns if each.role in PERSON_ROLES]:
        message = gettext_noop("These columns are about people, and were not stored: %(headings)s.")
        yield Problem("personal-columns", message, {"headings": listed(personal)})
    if unmapped := [each.heading for each in columns if not each.role]:
        message = gettext_noop("These columns are kept, but only staff see them: %(headings)s.")
        yield Problem("columns-kept", message, {"headings": listed(unmapped)})


def one_number_a_row(lines: Sequence[Line]) -> list[Problem]:
    """Where many rows have one number for several copies, that is no fault of each row."""
    short = [
        (line, each)
        for line in lines
        for each in line.problems
        if each.code == "quantity-mismatch" and each.params["count"] == 1
    ]
    if len(short) < _A_HABIT:
        return []
    for line, problem in short:
        line.problems.remove(problem)
    message = gettext_noop(
        "Rows with several copies but one inventory number: %(count)s. "
        "The first copy has the number, and the others have none."
    )
    return [Problem("one-number-a-row", message, {"count": len(short)})]


def listed(names: Sequence[str], separator: str = " · ", most: int = 40) -> str:
    distinct = list(dict.fromkeys(name[:40] for name in names))
    return separator.join(distinct[:most]) + "…" * (len(distinct) > most)


def _table_left_out(layout: Layout) -> Problem:
    where: dict[str, str | int] = {"table": layout.place, "count": len(layout.rows)}
    if layout.kind in PERSONAL_KINDS:
        message = gettext_noop(
            "The table at %(table)s is about people or loans, and was not stored. Rows: %(count)s."
        )
        return Problem("personal-table", message, where)
    message = gettext_noop(
        "The table at %(table)s is not a list of books, and was not read. Rows: %(count)s."
    )
    return Problem("sheet-skipped", message, where)
