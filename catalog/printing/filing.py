"""The order of headings. Every key sorts by code point."""

from catalog.records.description import SUBDIVISION, Description, Name, joined
from catalog.records.text import sort_key

Key = tuple[str, ...]
_LAST = "\U0010ffff"


def title_key(description: Description) -> str:
    """A subtitle counts only between equal titles: Álgebra : teoría; Álgebra lineal."""
    proper, _, subtitle = (description.filing_title or description.title).partition(" : ")
    return joined("\0", sort_key(proper), sort_key(subtitle)) or _LAST


def name_key(name: Name) -> Key:
    """A surname files before the compounds that start with it: García, Zoe; García Lorca."""
    surname, _, rest = name.name.partition(",") if name.kind == "person" else (name.name, "", "")
    return sort_key(surname), sort_key(rest), sort_key(name.dates)


def author_order(description: Description) -> Key:
    """By main author, then title. A work with none files among the authors by its title."""
    title, author = title_key(description), description.main_author
    return (*(name_key(author) if author else (title, "", "")), title, *_edition(description))


def title_order(description: Description) -> Key:
    author = description.main_author
    name = name_key(author) if author else ("", "", "")
    return (title_key(description), *name, *_edition(description))


def subject_key(heading: str) -> Key:
    """A subject's subdivisions come before the longer subjects that start with its words."""
    return tuple(map(sort_key, heading.split(SUBDIVISION)))


def _edition(description: Description) -> Key:
    return f"{description.year or 0:04}", sort_key(description.edition)
