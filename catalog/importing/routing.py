"""Splits a combined file by the library that each record, or each Koha item, names.

The file is read once into a temporary SQLite file, so hundreds of libraries cost no more passes.
Entries keep their positions in the whole file, which is what BIBES links refer to.
"""

import pickle
import sqlite3
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from catalog.files.limits import check_unreadable
from catalog.files.source import Entry, Source
from catalog.formats.base import Format
from catalog.records.links import SUBORDINATE_KINDS, Link, LinkKind
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Record

NO_KEY = ""
MOST_KEYS = 3000
_UPWARD = {*SUBORDINATE_KINDS, LinkKind.HOST}
_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE entry (position INTEGER PRIMARY KEY, mfn TEXT, control_number TEXT, entry BLOB);
    CREATE INDEX entry_mfn ON entry (mfn);
    CREATE INDEX entry_number ON entry (control_number);
    CREATE TABLE route (key TEXT, position INT, PRIMARY KEY (key, position));
    CREATE INDEX route_position ON route (position);
"""


class Split:
    def __init__(self, source: Source, format_: Format) -> None:
        if not format_.names_libraries:
            message = gettext_noop(
                "A combined file must be BIBES, BIBUN or Koha's MARC 21, whose records name their "
                "library. This one is %(name)s: import it from its own library's page."
            )
            raise ProblemError.of("cannot-route", message, name=format_.name)
        self.source, self.format = source, format_
        self._tables = sqlite3.connect("")  # a file that SQLite removes by itself
        self._tables.executescript(_TABLES)

    def close(self) -> None:
        self._tables.close()

    def read(self, progress: Callable[[float], None]) -> None:
        seen: set[str] = set()
        unreadable = 0
        for read, entry in enumerate(self.source.entries(), 1):
            record = entry.record
            unreadable += record is None
            check_unreadable(unreadable, read - unreadable)
            keys = (self.format.library_codes(record) if record else []) or [NO_KEY]
            mfn = str(record.mfn or entry.position) if record else None
            number = self.format.control_number(record) if record else None
            row = (entry.position, mfn, number, pickle.dumps(entry))
            self._tables.execute("INSERT INTO entry VALUES (?, ?, ?, ?)", row)
            self._tables.executemany(
                "INSERT INTO route VALUES (?, ?)", [(key, entry.position) for key in keys]
            )
            seen.update(keys)
            if len(seen) > MOST_KEYS:
                message = gettext_noop("The file names more than %(limit)s libraries.")
                raise ProblemError.of("too-many-libraries", message, limit=MOST_KEYS)
            if entry.position % 1000 == 0:
                progress(entry.progress)
        self._send_children_after_their_mothers()

    def counts(self) -> dict[str, int]:
        """The number of entries with each key."""
        return dict(self._tables.execute("SELECT key, count(*) FROM route GROUP BY key"))

    def entries_with(self, keys: Collection[str]) -> Iterator[Entry]:
        places = ", ".join("?" * len(keys))
        query = f"""
            SELECT entry FROM entry
            WHERE position IN (SELECT position FROM route WHERE key IN ({places})) ORDER BY position
        """
        return (pickle.loads(each) for (each,) in self._tables.execute(query, list(keys)))

    def _send_children_after_their_mothers(self) -> None:
        """An analytic, or BIBUN's record of a copy, seldom repeats its library's code."""
        moves = [
            (entry.position, mother)
            for entry in self.entries_with([NO_KEY])
            if entry.record and (mother := self._mother_of(entry.record, entry.position))
        ]
        for child, mother in moves:
            self._tables.execute(
                "UPDATE route SET key = (SELECT min(key) FROM route WHERE position = ?) "
                "WHERE position = ?",
                (mother, child),
            )

    def _mother_of(self, record: Record, position: int) -> int | None:
        child = replace(record, mfn=record.mfn or position)
        for link in self.format.links(child):
            if link.kind in _UPWARD and link.key_type in ("mfn", "control_number"):
                mothers = list(self._plausible(child, link))
                return mothers[0] if len(mothers) == 1 else None
        return None

    def _plausible(self, child: Record, link: Link) -> Iterator[int]:
        query = f"SELECT entry FROM entry WHERE {link.key_type} = ? LIMIT 5"
        for (stored,) in self._tables.execute(query, [link.key]):
            entry = pickle.loads(stored)
            mother = replace(entry.record, mfn=entry.record.mfn or entry.position)
            if self.format.is_plausible_link(child, link, mother):
                yield entry.position


class Part(Source):
    """One library's share of a combined file."""

    def __init__(self, split: Split, keys: Collection[str]) -> None:
        super().__init__()
        whole = split.source
        self.container, self.encoding, self.syntax = whole.container, whole.encoding, whole.syntax
        self.problems, self.field_table = whole.problems, whole.field_table
        self.has_control_numbers, self.headings = whole.has_control_numbers, whole.headings
        self.is_flat, self.states_status = whole.is_flat, whole.states_status
        self._split, self._keys = split, keys

    def entries(self) -> Iterator[Entry]:
        for entry in self._split.entries_with(self._keys):
            if entry.record:
                entry.record = self._split.format.share_of(entry.record, self._keys)
            yield entry
