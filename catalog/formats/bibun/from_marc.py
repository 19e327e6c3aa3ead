"""MARC 21 to BIBUN, for books."""

from collections.abc import Iterator

from catalog.formats.common.book_facts import book_in, isis_field, isis_record, plain_fields
from catalog.records.description import Description, Name, joined
from catalog.records.record import Field, Record


def from_marc(marc: Record) -> Record | None:
    if (book := book_in(marc)) is None:
        return None
    description = book.description
    title = (("t", book.title), ("s", description.bare_subtitle), ("r", description.responsibility))
    addresses = (each.address for each in description.resources)
    return isis_record(
        [
            *plain_fields(5, "m"),
            *plain_fields(6, "m"),
            *plain_fields(9, _kind_of_entry(description.main_author)),
            *plain_fields(10, *description.isbns),
            isis_field(24, *title),
            *map(_author, description.authors),
            *(isis_field(36, ("t", each.statement)) for each in description.series),
            *plain_fields(44, description.edition),
            *plain_fields(45, book.date),
            *_publishers(description),
            *plain_fields(48, book.country),
            *plain_fields(50, *book.languages),
            isis_field(52, ("e", book.extent), ("i", book.details)),
            *plain_fields(59, *book.notes, joined(" -- ", *description.contents), *addresses),
            *plain_fields(60, *description.classes),
            *plain_fields(61, *description.subjects),
            *plain_fields(69, *description.summaries),
        ]
    )


def _kind_of_entry(main: Name | None) -> str:
    return "TI" if main is None else "PE" if main.kind == "person" else "IN"


def _author(author: Name) -> Field:
    surname, _, given = (
        author.name.partition(", ") if author.kind == "person" else (author.name, "", "")
    )
    return isis_field(28, ("a", surname), ("b", given), ("d", author.dates), ("f", author.role))


def _publishers(description: Description) -> Iterator[Field]:
    """Places are paired with publishers only when there are as many of each."""
    publishers, places = description.publishers or [""], description.places
    if len(places) != len(publishers):
        places = ["; ".join(places)] + [""] * (len(publishers) - 1)
    for publisher, place in zip(publishers, places, strict=True):
        yield isis_field(47, ("e", publisher), ("l", place))
