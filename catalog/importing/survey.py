"""The first pass over a file: which entries the library has already, and which repeat a number.

The entries and the working tables are in temporary files, so memory does not grow with the file.
"""

import sqlite3
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from catalog.files.limits import check_unreadable
from catalog.files.source import Entry, Source
from catalog.formats.base import Format
from catalog.formats.registry import format_of
from catalog.importing.holdings import is_holdings
from catalog.importing.parsed_entries import ParsedEntries
from catalog.models.records import RecordQuerySet
from catalog.records.hashing import record_digest, text_hash
from catalog.records.record import Record

LONGEST_NUMBER = 200
_BATCH = 500
_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE entry (
        position INTEGER PRIMARY KEY, digest INT, number TEXT, title INT, stamp TEXT,
        has_copies INT, superseded INT DEFAULT 0, shares_number INT DEFAULT 0, record INT
    );
    CREATE TABLE stored (id INTEGER PRIMARY KEY, digest INT, deleted INT);
"""
# Entries with one number and one title are versions of one record: a repeat of the same bytes, or
# one changed earlier and with no items to lose, gives way. Other sharers of a number are all kept.
_CONCLUSIONS = """
    CREATE TABLE repeated AS
        SELECT number, min(title) = max(title) AS one_title, max(stamp) AS latest
        FROM entry WHERE number <> '' GROUP BY number HAVING count(*) > 1;
    CREATE UNIQUE INDEX repeated_number ON repeated (number);
    UPDATE entry SET superseded = 1 WHERE position IN (
        SELECT position FROM (
            SELECT position, stamp <> '' AND stamp < latest AND NOT has_copies AS is_older,
                row_number() OVER (PARTITION BY digest ORDER BY position) AS time_seen
            FROM entry JOIN repeated USING (number) WHERE one_title
        ) WHERE is_older OR time_seen > 1
    );
    UPDATE entry SET shares_number = 1 WHERE NOT superseded AND number IN (
        SELECT number FROM entry JOIN repeated USING (number)
        WHERE NOT superseded GROUP BY number HAVING count(*) > 1
    );
"""
# The second twin in the file pairs with the second twin in the library.
_PAIRING = """
    CREATE TABLE ranked AS
        SELECT id, digest, row_number() OVER (PARTITION BY digest ORDER BY deleted, id) AS turn
        FROM stored;
    CREATE UNIQUE INDEX ranked_digest ON ranked (digest, turn);
    CREATE TABLE pair (position INTEGER PRIMARY KEY, id INT);
    INSERT INTO pair SELECT position, id FROM (
        SELECT position, digest, row_number() OVER (PARTITION BY digest ORDER BY position) AS turn
        FROM entry WHERE NOT superseded
    ) JOIN ranked USING (digest, turn);
    UPDATE entry SET record = (SELECT id FROM pair WHERE pair.position = entry.position)
        WHERE position IN (SELECT position FROM pair);
"""


class Finding(NamedTuple):
    digest: int
    number: str
    superseded: bool
    shares_number: bool
    same_record: int | None  # the stored record that arrived with this very content


class Survey:
    def __init__(self) -> None:
        self.entries = 0
        self.records = 0
        self.holdings = 0  # of the records
        self.lists_copies = self.has_numbers = False
        self.parsed = ParsedEntries()
        self._tables = sqlite3.connect("")  # a file that SQLite removes by itself
        self._tables.executescript(_TABLES)

    def close(self) -> None:
        self._tables.close()
        self.parsed.close()

    def read(
        self,
        source: Source,
        format_: Format,
        stored: RecordQuerySet | None,
        progress: Callable[[float], None],
    ) -> None:
        entries = source.entries()
        while batch := list(islice(entries, _BATCH)):
            read = [(entry, entry.record) for entry in batch if entry.record]
            rows = []
            for entry, record in read:
                if (own := format_of(record, format_)).other_kind(record):
                    self.holdings += is_holdings(record)
                else:
                    rows.append(_row(entry, record, own))
            self.has_numbers |= any(row[2] for row in rows)
            self.lists_copies |= any(row[-1] for row in rows)
            self._tables.executemany(
                "INSERT INTO entry (position, digest, number, title, stamp, has_copies) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                rows,
            )
            if stored is not None:
                same = stored.filter(digest__in=[row[1] for row in rows])
                self._tables.executemany(
                    "INSERT OR IGNORE INTO stored VALUES (?, ?, ?)",
                    [
                        (i, d, bool(at))
                        for i, d, at in same.values_list("id", "digest", "deleted_at")
                    ],
                )
            self.parsed.add(batch)
            self.entries += len(batch)
            self.records += len(read)
            check_unreadable(self.entries - self.records, self.records)
            progress(batch[-1].progress)
        self._tables.executescript(_CONCLUSIONS + (_PAIRING if stored is not None else ""))

    def findings(self, first: int, last: int) -> dict[int, Finding]:
        rows = self._tables.execute(
            "SELECT position, digest, number, superseded, shares_number, record FROM entry "
            "WHERE position BETWEEN ? AND ?",
            (first, last),
        )
        return {position: Finding(*rest) for position, *rest in rows}

    def same_records(self) -> Iterator[int]:
        for (record,) in self._tables.execute("SELECT record FROM entry WHERE record IS NOT NULL"):
            yield record


def _row(entry: Entry, record: Record, format_: Format) -> tuple[int, int, str, int, str, bool]:
    digest = record_digest(record)
    title = record.value(format_.title_tag)
    return (
        entry.position,
        digest,
        format_.control_number(record)[:LONGEST_NUMBER],
        text_hash(title) if title else digest,
        record.value(format_.changed_at_tag),
        any(map(format_.is_copy_field, record.fields)),
    )
