"""Profiles written as `author | title | edition | publisher | year | extent`."""

from catalog.matching.editions.compare import Verdict, compare
from catalog.matching.editions.keys import candidate_keys
from catalog.matching.editions.profile import make_profile
from catalog.records.description import Description, Name

ISBN, SAME_ISBN, OTHER_ISBN = "950-07-0198-7", "978-950-07-0198-3", "950-46-0011-5"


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


def verdict(a, b):
    found = compare(a, b)
    assert found == compare(b, a)
    if found.verdict is not Verdict.DIFFERENT:
        assert set(candidate_keys(a)) & set(candidate_keys(b))
    return found.verdict


def vetoed(a, b):
    assert verdict(a, b) is Verdict.DIFFERENT
    return compare(a, b).aspects("veto")


def textbook(title, **facts):
    return book(f"| {title} | | Santillana | 1998 | 160 p.", **facts)
