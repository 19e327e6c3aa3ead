"""What an ISIS format takes from the MARC 21 record of a book."""

from dataclasses import dataclass

from catalog.formats.common.countries import MARC_COUNTRIES
from catalog.records.crosswalked import Crosswalked
from catalog.records.describe import describe
from catalog.records.description import Description, joined
from catalog.records.languages import two_letter_language
from catalog.records.punctuation import trimmed, unbracketed
from catalog.records.record import Field, Record, Subfield

# Look-alikes for the characters that ISIS would take as marks.
_UNMARKED = str.maketrans("^<>", "ˆ‹›")
_PRIVATE_NOTES = ("541", "583")
# Where two ISO codes share a MARC code, these are the obsolete or the lesser one.
_NOT_MEANT = {"CS", "DD", "HK", "SU", "UK", "YU"}
_COUNTRIES = {marc: iso for iso, marc in MARC_COUNTRIES.items() if iso not in _NOT_MEANT}


@dataclass(frozen=True, slots=True)
class Book:
    description: Description
    title: str  # with its part, and its article between ISIS's filing marks
    date: str
    country: str
    languages: list[str]
    extent: str
    details: str  # illustrations, size and accompanying material
    notes: list[str]


def book_in(marc: Record) -> Book | None:
    """None for a serial or a part of another document."""
    if marc.leader[7:8] in ("a", "b", "i", "s"):
        return None
    marc = marc.with_fields(
        Field(tag, value.translate(_UNMARKED))
        for tag, value in marc.fields
        if tag not in _PRIVATE_NOTES
    )
    description = describe(Crosswalked(marc))
    notes = [note.text for note in description.notes]
    if description.uniform_title:
        notes.append(f"Título uniforme: {description.uniform_title}")
    notes += (f"Otro título: {each}" for each in description.other_titles)
    date = unbracketed(marc.text("260", "c") or marc.text("264", "c")).replace("©", "c")
    return Book(
        description=description,
        title=_marked_title(description),
        date=date or str(description.year or ""),
        country=iso_country(marc.value("008")[15:18].strip()),
        languages=[two_letter_language(code) for code in description.languages],
        extent=description.extent,
        details=description.physical.removeprefix(description.extent).lstrip(" .,:;"),
        notes=[trimmed(note) for note in notes],
    )


def isis_field(tag: int, *subfields: Subfield) -> Field:
    return Field.isis(tag, [each for each in subfields if each[1]])


def plain_fields(tag: int, *texts: str) -> list[Field]:
    return [isis_field(tag, ("", text)) for text in texts]


def isis_record(fields: list[Field]) -> Record:
    """In order of tags, without blanks or repeats."""
    unique = dict.fromkeys(field for field in fields if field.value)
    return Record(sorted(unique, key=lambda field: field.tag))


def _marked_title(description: Description) -> str:
    title, whole = joined(". ", description.title_proper, description.part), description.title
    filed = description.filing_title
    article = whole.removesuffix(filed).rstrip() if filed and whole.endswith(filed) else ""
    is_marked = any(map(str.isalnum, article)) and len(article) < len(title)
    return f"<{article}>{title[len(article) :]}" if is_marked else title


def iso_country(code: str) -> str:
    """A state or province has three letters, the last of which is its country's."""
    return _COUNTRIES.get(f"xx{code[2]}" if len(code) == 3 else code, "")
