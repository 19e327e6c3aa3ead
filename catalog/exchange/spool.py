"""What a harvest has fetched, kept on disk until the list is complete and can be imported."""

import sqlite3
from collections.abc import Iterable, Iterator

from catalog.files.source import Entry, Source
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.protocols.oai import Item
from catalog.protocols.xml_replies import marc_within, parse
from catalog.records.material import is_from_a_repository
from catalog.records.problems import ProblemError, gettext_noop
from catalog.records.record import Field, Record

MOST_ITEMS = 2_000_000
MOST_BYTES = 8 << 30
_TABLE = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE item (
        identifier TEXT UNIQUE, metadata BLOB, own_number TEXT, number TEXT,
        type TEXT
    );
"""
_LIVE = "FROM item WHERE metadata IS NOT NULL ORDER BY rowid"


class Spool(Source):
    """The last word on each identifier. Its entries are the records that are not deleted."""

    container = "marcxml"
    encoding = "utf-8"
    syntax = "marc"

    def __init__(self) -> None:
        super().__init__()
        self.received = 0
        self.lacks_types = False  # DSpace tells a thesis from an article only in Dublin Core
        self._bytes = 0
        self._table = sqlite3.connect("")  # a file that SQLite removes by itself
        self._table.executescript(_TABLE)

    def close(self) -> None:
        self._table.close()

    def add(self, items: Iterable[Item]) -> None:
        for item in items:
            self.received += 1
            self._bytes += len(item.metadata or b"")
            if self.received > MOST_ITEMS or self._bytes > MOST_BYTES:
                message = gettext_noop(
                    "The server has more records than one harvest can take. Harvest it by sets."
                )
                raise ProblemError.of("harvest-too-large", message)
            record = _record_if_any(item.metadata)
            self.lacks_types |= is_from_a_repository(record) and not record.first("655")
            self._table.execute(
                "INSERT OR REPLACE INTO item VALUES (?, ?, ?, NULL, NULL)",
                (item.identifier, item.metadata, record.value("001").strip()),
            )

    def add_types(self, items: Iterable[Item]) -> None:
        """From the same items in Dublin Core."""
        for item in (each for each in items if each.metadata):
            types = parse(item.metadata or b"", "Dublin Core").iterfind(".//{*}type")
            named = " ".join(next((each.text for each in types if each.text), "").split())[:200]
            query = "UPDATE item SET type = ? WHERE identifier = ?"
            self._table.execute(query, (named.rpartition("/")[2], item.identifier))

    def live(self) -> Iterator[tuple[str, str]]:
        """The identifier and the 001 of each entry, in order."""
        return self._table.execute(f"SELECT identifier, own_number {_LIVE}")

    def deleted(self) -> Iterator[str]:
        rows = self._table.execute("SELECT identifier FROM item WHERE metadata IS NULL")
        return (identifier for (identifier,) in rows)

    def is_deleted(self, identifier: str) -> bool:
        query = "SELECT 1 FROM item WHERE identifier = ? AND metadata IS NULL"
        return self._table.execute(query, (identifier,)).fetchone() is not None

    def give_number(self, identifier: str, number: str) -> None:
        self._table.execute("UPDATE item SET number = ? WHERE identifier = ?", (number, identifier))

    def entries(self) -> Iterator[Entry]:
        (total,) = self._table.execute(f"SELECT count(*) {_LIVE}").fetchone()
        rows = self._table.execute(f"SELECT metadata, number, type {_LIVE}")
        for position, (metadata, number, type_) in enumerate(rows, 1):
            try:
                record = _numbered(_record(metadata), number)
            except ProblemError as error:
                yield Entry(position, 0, None, [error.problem], metadata, position / total)
            else:
                if type_:
                    record = with_fields_in_order(record, [Field.marc("655", " 4", [("a", type_)])])
                yield Entry(position, 0, record, progress=position / total)


def _record(metadata: bytes) -> Record:
    return marc_within(parse(metadata, "MARCXML"))


def _record_if_any(metadata: bytes | None) -> Record:
    try:
        return _record(metadata) if metadata else Record()
    except ProblemError:
        return Record()


def _numbered(record: Record, number: str) -> Record:
    """A 001 that has to give way is kept in 035."""
    own = record.value("001").strip()
    if own == number:
        return record
    added = [Field("001", number), *([Field.marc("035", "  ", [("a", own)])] if own else [])]
    rest = record.with_fields(each for each in record.fields if each.tag != "001")
    for field in added:
        rest = with_fields_in_order(rest, [field])
    return rest
