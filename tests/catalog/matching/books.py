"""Profiles written as `author | title | edition | publisher | year | extent`."""

from catalog.matching.profile import make_profile
from catalog.records.description import Description, Name


def described(text, **facts):
    author, title, edition, publisher, year, extent = (
        each.strip() for each in (text + "|" * 5).split("|")[:6]
    )
    title, _, subtitle = title.partition(" : ")
    place, _, publisher = publisher.rpartition(" : ")
    given = {
        "title_proper": title,
        "subtitle": subtitle,
        "authors": [Name(each) for each in author.split(" ; ") if each],
        "edition": edition,
        "places": [place] if place else [],
        "publishers": [publisher] if publisher else [],
        "year": int(year) if year else None,
        "extent": extent,
    }
    return Description(**given | facts)


def book(text, **facts):
    return make_profile(described(text, **facts))
