"""Joins a file's holdings records to their books, which are in the file or in the library."""

import pickle
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from catalog.files.source import Entry
from catalog.formats.marc21 import holdings_records
from catalog.formats.marc21.holdings_records import Held, is_holdings
from catalog.models.records import RecordQuerySet
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record, fields_from
from catalog.storage.state import RecordState

__all__ = [
    "ONLY_HOLDINGS",
    "Holdings",
    "is_holdings",
    "keeping_holdings",
    "replaces_any",
    "with_holdings",
]

ONLY_HOLDINGS = Problem(
    "only-holdings",
    gettext_noop(
        "The file has only holdings records. They are added to the library's own records."
    ),
)
_JOINED = Problem(
    "holdings-joined", gettext_noop("It is a holdings record, and was joined to its book.")
)
_ORPHAN = gettext_noop(
    "It is a holdings record, and its book (%(number)s) is neither in the file nor in the library, "
    "so it was set aside. Import the books first, and then this file again."
)
_FORMAT = "marc21"
_TABLE = """
    CREATE TABLE holdings (
        position INTEGER PRIMARY KEY, number TEXT, record BLOB,
        carrier INT,  -- the position of the entry that stores it: its book's, if that is here
        stored INT  -- its book's id, if that is only in the library
    );
    CREATE INDEX by_number ON holdings (number);
    CREATE INDEX by_carrier ON holdings (carrier);
"""


class Holdings:
    def __init__(self, entries: Iterable[Entry], stored: RecordQuerySet) -> None:
        """`entries` are passed over twice. A holdings record that names no book follows its own."""
        self._table = sqlite3.connect("")  # a file that SQLite removes by itself
        self._table.executescript(_TABLE)
        last_book = None
        for entry in entries:
            if entry.record and is_holdings(entry.record):
                number = holdings_records.book_number(entry.record)
                row = (
                    entry.position,
                    number,
                    pickle.dumps(entry.record),
                    None if number else last_book,
                )
                self._table.execute("INSERT INTO holdings VALUES (?, ?, ?, ?, NULL)", row)
            else:
                last_book = entry.position if entry.record and _is_a_book(entry.record) else None
        books = (
            (each.position, each.record)
            for each in entries
            if each.record and _is_a_book(each.record)
        )
        for number, position in _named(self._waiting(), books).items():
            self._table.execute(
                "UPDATE holdings SET carrier = ? WHERE number = ?", (position, number)
            )
        self._find_in(stored.filter(format=_FORMAT, deleted_at=None))

    def close(self) -> None:
        self._table.close()

    def carried_by(self, position: int) -> list[Record]:
        query = "SELECT record FROM holdings WHERE carrier = ? ORDER BY position"
        return [pickle.loads(each) for (each,) in self._table.execute(query, (position,))]

    def stored_book_of(self, position: int) -> int | None:
        """Only for the first holdings record of a book that the file lacks."""
        query = "SELECT stored FROM holdings WHERE position = ? AND carrier = position"
        return next((id_ for (id_,) in self._table.execute(query, (position,))), None)

    def fate_of(self, position: int) -> Problem:
        query = "SELECT carrier, number FROM holdings WHERE position = ?"
        carrier, number = self._table.execute(query, (position,)).fetchone()
        return (
            _JOINED
            if carrier
            else Problem("holdings-record", _ORPHAN, {"number": number[:80] or "?"})
        )

    def _waiting(self) -> set[str]:
        query = "SELECT number FROM holdings WHERE carrier IS NULL AND number <> ''"
        return {number for (number,) in self._table.execute(query)}

    def _find_in(self, stored: RecordQuerySet) -> None:
        if not (waiting := self._waiting()):
            return
        rows = stored.values_list("id", "fields").iterator()
        books = ((id_, Record(fields_from(fields))) for id_, fields in rows)
        firsts: dict[int, int] = {}
        for number, id_ in _named(waiting, books).items():
            query = "SELECT min(position) FROM holdings WHERE number = ?"
            first = firsts.setdefault(id_, self._table.execute(query, (number,)).fetchone()[0])
            query = "UPDATE holdings SET carrier = ?, stored = ? WHERE number = ?"
            self._table.execute(query, (first, id_, number))


def with_holdings(state: RecordState, records: list[Record]) -> RecordState:
    """The very same state if they say nothing new."""
    held = holdings_records.with_holdings(_held(state), records)
    is_same = Counter(held.content.fields) == Counter(state.content.fields)
    if is_same and Counter(held.copies) == Counter(state.copies):
        return state
    return replace(state, content=held.content, copies=held.copies, copy_layout=None)


def replaces_any(state: RecordState, records: list[Record]) -> bool:
    return not holdings_records.marks_in(_held(state)).isdisjoint(
        holdings_records.marks_of(records)
    )


def keeping_holdings(arriving: RecordState, stored: RecordState) -> RecordState:
    """The very same state if no holdings record was joined to the stored one."""
    if stored.format != _FORMAT or not holdings_records.marks_in(_held(stored)):
        return arriving
    content, copies = holdings_records.keeping_holdings(_held(arriving), _held(stored))
    return replace(arriving, content=content, copies=copies, copy_layout=None)


def _held(state: RecordState) -> Held:
    return Held(state.content, list(state.copies))


def _is_a_book(record: Record) -> bool:
    return record.first("245") is not None


def _named(numbers: set[str], books: Iterable[tuple[int, Record]]) -> dict[str, int]:
    """The one book that has each number as its 001, or else as a former number."""
    own, former = defaultdict(list), defaultdict(list)
    for key, book in books if numbers else ():
        if (number := book.value("001").strip()) in numbers:
            own[number].append(key)
        for number in holdings_records.former_numbers(book) & numbers:
            former[number].append(key)
    return {number: keys[0] for number, keys in (former | own).items() if len(keys) == 1}
