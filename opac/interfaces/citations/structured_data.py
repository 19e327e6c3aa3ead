"""schema.org data, which search engines read from a title's page."""

from typing import Any

from catalog.records.description import Description, Name
from catalog.records.languages import two_letter_language
from opac.interfaces.citations import parts

_TYPES = {
    "book": "Book",
    "chapter": "Chapter",
    "article": "Article",
    "serial": "Periodical",
    "thesis": "Thesis",
    "map": "Map",
    "video": "Movie",
    "audio": "AudioObject",
    "score": "SheetMusic",
    "image": "VisualArtwork",
    "software": "SoftwareApplication",
}


def schema_org(description: Description, url: str) -> dict[str, Any]:
    credited, host = parts.credits_of(description), parts.host_of(description)
    kind = _TYPES.get(parts.kind_of(description), "CreativeWork")
    wholes = [_named("CreativeWorkSeries", each.name) for each in description.series]
    if host:
        wholes.insert(0, _named("Book" if host.is_book else "Periodical", host.title))
    data = {
        "@context": "https://schema.org",
        "@type": kind,
        "@id": url,
        "url": url,
        "name": description.title,
        "alternateName": description.other_titles,
        "author": list(map(_agent, credited.authors)),
        "editor": list(map(_agent, credited.editors)),
        "contributor": list(map(_agent, credited.others)),
        "publisher": [_named("Organization", each) for each in description.publishers],
        "datePublished": str(description.year or ""),
        "inLanguage": [two_letter_language(each) or each for each in description.languages],
        "about": [_named("Thing", each) for each in description.subjects],
        "description": " ".join(description.summaries),
        "isPartOf": wholes,
    }
    if kind == "Book":
        data |= {"isbn": parts.isbns_of(description), "bookEdition": description.edition}
    elif kind == "Periodical":
        data["issn"] = parts.issns_of(description)
    return {name: value for name, value in data.items() if value}


def _agent(name: Name) -> dict[str, str]:
    return _named("Person" if name.kind == "person" else "Organization", name.name)


def _named(kind: str, name: str) -> dict[str, str]:
    return {"@type": kind, "name": name}
