"""What the readers of a system's own text export share. Its rows are whole records."""

import csv
import io
from pathlib import Path

from catalog.files.source import Entry, Source
from catalog.files.tables.guarding import guarded
from catalog.files.tables.reading import read_table
from catalog.files.tables.sheets import Row
from catalog.records.problems import Problem, gettext_noop

_ODD_ROW = gettext_noop("Row %(row)s does not have the columns that %(system)s writes.")


class FixedColumnsSource(Source):
    syntax = "marc"

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        super().__init__()
        table = read_table(path, encoding)
        self.container, self.encoding = table.container, table.encoding
        self.problems += table.problems
        self.table_rows = table.sheets[0].rows


def rejected(position: int, row: Row, system: str, progress: float) -> Entry:
    text = io.StringIO()
    csv.writer(text).writerow(map(guarded, row.cells))
    problem = Problem("odd-row", _ODD_ROW, {"row": row.number, "system": system}, blocking=True)
    return Entry(position, 0, None, [problem], text.getvalue().encode(), progress)
