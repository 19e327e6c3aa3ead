"""The indexes that a CQL query may name."""

from typing import NamedTuple

from catalog.protocols.cql.diagnostics import Diagnostic, Fault
from catalog.search.query.tree import Scope


class Index(NamedTuple):
    label: str
    names: tuple[str, ...]
    scope: Scope | None = None  # where its words are, if it has words
    sort_field: str = ""

    @property
    def can_be_scanned(self) -> bool:
        return self.scope not in (None, "text")


ANYWHERE = Index(
    "Anywhere",
    (
        "cql.serverChoice",
        "cql.anywhere",
        "cql.allIndexes",
        "cql.anyIndexes",
        "cql.keywords",
        "bath.any",
    ),
    "text",
)
ALL_RECORDS = Index("All records", ("cql.allRecords",))
YEAR = Index("Year", ("dc.date",), sort_field="sort_year")
LANGUAGE = Index("Language", ("dc.language",))
MATERIAL = Index("Kind of material", ("dc.type",))
ISBN = Index("ISBN", ("bath.isbn",))
ISSN = Index("ISSN", ("bath.issn",))
NUMBER = Index("Any number", ("dc.identifier", "bath.standardIdentifier", "bath.lccn"))
RECORD = Index("Control number (001)", ("rec.identifier", "rec.id"))
HOLDER = Index("Library or district", ("bath.possessingInstitution",))
INDEXES = (
    ANYWHERE,
    Index("Title", ("dc.title", "bath.title"), "title", "sort_title"),
    Index(
        "Author",
        (
            "dc.creator",
            "dc.author",  # not Dublin Core, but what Koha's ready-made servers ask for
            "dc.contributor",
            "bath.name",
            "bath.author",
            "bath.personalName",
            "bath.corporateName",
        ),
        "author",
        "sort_author",
    ),
    Index("Subject", ("dc.subject", "bath.subject"), "subject"),
    Index("Series", ("bath.seriesTitle",), "series"),
    Index("Publisher", ("dc.publisher",), "publisher"),
    YEAR,
    LANGUAGE,
    MATERIAL,
    ISBN,
    ISSN,
    NUMBER,
    RECORD,
    HOLDER,
    ALL_RECORDS,
)
# A name without its context set means the first index that has it.
_BY_NAME = {
    spelling: index
    for index in reversed(INDEXES)
    for name in index.names
    for spelling in (name.lower(), name.lower().partition(".")[2])
}


def index_named(name: str, fault: Fault = Fault.UNSUPPORTED_INDEX) -> Index:
    if name not in _BY_NAME:
        raise Diagnostic(fault, name)
    return _BY_NAME[name]
