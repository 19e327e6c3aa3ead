"""Deals the books out to the schools. The draws are seeded, so every demo is the same."""

from dataclasses import dataclass, replace
from datetime import date
from random import Random

from catalog.records.copy import Copy, Status
from fichero.demo.books import Book, read_books
from fichero.demo.network import School, read_network

_FIRST_YEAR, _LAST_YEAR = 1988, 2024
_COPIES = (1, 1, 1, 1, 2, 2, 2, 3, 3, 5)
_SHARE_WITHDRAWN = 0.08
_WITHDRAWAL_REASONS = ("deterioro", "extravío", "humedad")
_PLAN_SOCIAL_YEARS = range(1993, 2000)


@dataclass
class Holding:
    """A book as one school describes it, and its copies there."""

    book: Book
    copies: list[Copy]


def stock_of(school: School) -> list[Holding]:
    """In order of arrival, which the inventory numbers follow too."""
    stock = []
    for book in read_books():
        if school in _holders(book):
            chance = Random(f"{school.code} {book.key}")
            stock.append(Holding(_as_catalogued(book, school, chance), _copies(book, chance)))
    stock.sort(key=lambda each: each.copies[0].acquired_on)
    arrivals = sorted(
        (copy.acquired_on, position, index)
        for position, holding in enumerate(stock)
        for index, copy in enumerate(holding.copies)
    )
    for number, (_, position, index) in enumerate(arrivals, 1):
        copies = stock[position].copies
        copies[index] = replace(copies[index], inventory=f"{number:05}")
    return stock


def _holders(book: Book) -> list[School]:
    chance = Random(book.key)
    suited = [each for each in read_network().schools if book.shelf in each.shelves]
    drawn = [each for each in suited if chance.random() < each.shelves[book.shelf]]
    return drawn or [chance.choice(suited)]


def _as_catalogued(book: Book, school: School, chance: Random) -> Book:
    habits = {habit for habit, share in school.habits.items() if chance.random() < share}
    has_prefix = "publisher_prefix" in habits and not book.publisher.startswith("Edi")
    return replace(
        book,
        authors=book.authors[:1] if "no_contributors" in habits else book.authors,
        subtitle="" if "no_subtitle" in habits else book.subtitle,
        publisher=f"Editorial {book.publisher}" if has_prefix else book.publisher,
        series="" if "no_series" in habits else book.series,
        dewey=book.dewey.partition(".")[0] if "no_decimals" in habits else book.dewey,
        subjects=book.subjects[:1] if "one_subject" in habits else book.subjects,
        summary="" if "no_summary" in habits else book.summary,
    )


def _copies(book: Book, chance: Random) -> list[Copy]:
    earliest = max(book.year, _FIRST_YEAR)
    count = 1 if book.shelf == "reference" else chance.choice(_COPIES)
    days = sorted(_school_day(earliest, chance) for _ in range(count))
    return [_copy(book, day, chance) for day in days]


def _copy(book: Book, acquired: date, chance: Random) -> Copy:
    sources = ["Donación", "Patrimonio"]
    if acquired.year in _PLAN_SOCIAL_YEARS:
        sources.append("Plan Social")
    copy = Copy(
        call_number=book.call_number,
        status=Status.REFERENCE if book.shelf == "reference" else Status.AVAILABLE,
        provenance=chance.choice(sources),
        acquired_on=acquired.isoformat(),
    )
    if acquired.year == _LAST_YEAR or chance.random() >= _SHARE_WITHDRAWN:
        return copy
    return replace(
        copy,
        status=Status.WITHDRAWN,
        withdrawn_on=_school_day(acquired.year + 1, chance).isoformat(),
        withdrawal_reason=chance.choice(_WITHDRAWAL_REASONS),
    )


def _school_day(earliest_year: int, chance: Random) -> date:
    year = chance.randint(earliest_year, _LAST_YEAR)
    return date.fromisocalendar(year, week=chance.randint(10, 49), day=chance.randint(1, 5))
