"""A spreadsheet's book as a MARC 21 record."""

import re
from collections.abc import Iterator

from catalog.formats.spreadsheet.books import Book
from catalog.records.filing import skip_article
from catalog.records.identifiers import find_isbn, find_issn, is_valid_isbn, is_valid_issn
from catalog.records.languages import marc_language
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record, Subfield
from catalog.records.text import folded_phrase

PRIVATE_TAG = "990"
# Leader/06-07 for each kind of material, by the name that an export writes and others in use.
_MATERIALS = {
    "am": "libro|libros|book|tesis|thesis",
    "as": "revista|revistas|publicacion periodica|diario|magazine|serial|journal",
    "aa": "articulo|capitulo|article",
    "em": "mapa|map",
    "gm": "video|dvd|vhs|pelicula",
    "jm": "audio|cd|casete|cassette",
    "cm": "partitura|score",
    "km": "imagen|lamina|picture",
    "mm": "software|cd rom",
    "rm": "objeto|juego|kit",
}
_NAME_MARK = re.compile(r"[;\n|]| / | & ")
_TERM_MARK = re.compile(r"[;\n|]")
_PARAGRAPH_MARK = re.compile(r"\n| \| ")
_LIFE_DATES = re.compile(r"(.+), ([0-9]{3,4}\??-(?:[0-9]{3,4}\??)?)")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")


def to_marc(book: Book) -> Record:
    typed_languages = _split(book, "language", re.compile(r"[;,/\n|]| y | e |-"))
    languages = list(dict.fromkeys(filter(None, map(marc_language, typed_languages))))
    material = folded_phrase(book.text("material"))
    kind = next((k for k, names in _MATERIALS.items() if material in names.split("|")), "")
    names = list(_names(book))
    has_main_entry = any(field.tag < "200" for field in names)
    fields = [
        _fixed_data(book, languages),
        _title(book, languages, has_main_entry),
        *names,
        *_identifiers(book),
        *_publication(book),
        *_content(book),
        *(_field("546", "  ", ("a", each)) for each in typed_languages if not marc_language(each)),
        *_unmapped(book),
    ]
    if len(languages) > 1:
        fields.append(_field("041", "  ", *(("a", code) for code in languages)))
    if material and not kind:
        fields.append(_field("500", "  ", ("a", f"Material: {book.text('material')}")))
    if material in ("tesis", "thesis"):
        fields.append(_field("502", "  ", ("a", "Tesis")))
    fields = [field for field in dict.fromkeys(fields) if field.value.strip()]
    fields = sorted(fields + book.copies, key=lambda field: field.tag)
    return Record(fields, f"00000n{kind or 'am'} a22000007i 4500")


def _field(tag: str, indicators: str, *subfields: Subfield) -> Field:
    """Blank if no subfield has text."""
    kept = [(code, text.replace("\n", " ")) for code, text in subfields if text]
    return Field.marc(tag, indicators, kept) if kept else Field(tag, "")


def _punctuated(tag: str, indicators: str, *parts: tuple[str, str, str], end: str = "") -> Field:
    """Each part is (the ISBD mark that precedes it, its code, its text)."""
    kept = [part for part in parts if part[2]]
    if not kept:
        return Field(tag, "")
    last = kept[-1][2]
    # After "Vitamina C" a full stop would be taken for an initial's, and shown.
    ending = end if not last.endswith(end) and trimmed(last + end) == last else ""
    marks = [mark for mark, _, _ in kept[1:]] + [ending]
    pairs = zip(kept, marks, strict=True)
    return _field(tag, indicators, *((code, text + mark) for (_, code, text), mark in pairs))


def _split(book: Book, role: str, mark: re.Pattern[str]) -> list[str]:
    parts = (part.strip() for text in book.all(role) for part in mark.split(text))
    return list(dict.fromkeys(filter(None, parts)))


def _fixed_data(book: Book, languages: list[str]) -> Field:
    year = _YEAR.search(book.text("year"))
    dates = f"s{year[0]}    " if year else "nuuuuuuuu"
    return Field("008", f"000000{dates}xx {'|' * 17}{languages[0] if languages else 'und'} d")


def _title(book: Book, languages: list[str], has_main_entry: bool) -> Field:
    title = book.lines[0].values["title"][0].replace("\n", " ")
    language = languages[0] if languages else "eng" if title[:4].lower() == "the " else "spa"
    subtitles = [*book.lines[0].values["title"][1:], book.text("subtitle")]
    skipped = title[: skip_article(title, language).nonfiling]
    # MARC counts a leading sign only along with an article.
    nonfiling = len(skipped) if any(map(str.isalpha, skipped)) else 0
    return _punctuated(
        "245",
        f"{has_main_entry:d}{nonfiling}",
        ("", "a", title),
        (" :", "b", " : ".join(filter(None, subtitles))),
        (" /", "c", book.text("responsibility")),
        end=".",
    )


def _names(book: Book) -> Iterator[Field]:
    # The rows of a book agree on these but for case and accents, so the first row speaks for all.
    first = Book(book.lines[:1])
    authors = _split(first, "author", _NAME_MARK)
    if forename := first.text("forename"):
        authors[:1] = [", ".join([*authors[:1], forename])]
    for place, name in enumerate(authors):
        yield _person("700" if place else "100", name)
    for name in _split(book, "contributor", _NAME_MARK):
        yield _person("700", name)
    for place, name in enumerate(_split(first, "corporate_author", _TERM_MARK)):
        yield _field("710" if place or authors else "110", "2 ", ("a", name))


def _person(tag: str, typed: str) -> Field:
    dated = _LIFE_DATES.fullmatch(typed)
    name, dates = dated.groups() if dated else (typed, "")
    return _punctuated(tag, "1 " if "," in name else "0 ", ("", "a", name), (",", "d", dates))


def _identifiers(book: Book) -> Iterator[Field]:
    yield Field("001", book.text("control_number"))
    for typed in _split(book, "isbn", _TERM_MARK):
        if is_valid_isbn(typed):
            qualifier = typed.partition("(")[2].rstrip(")")
            yield _field("020", "  ", ("a", find_isbn(typed)), ("q", qualifier))
        elif len(typed) < 10 and is_valid_issn(typed):
            yield _field("022", "  ", ("a", find_issn(typed)))
        else:
            yield _field("020", "  ", ("z", typed))
    for typed in _split(book, "issn", _TERM_MARK):
        yield _field("022", "  ", ("a", find_issn(typed)) if is_valid_issn(typed) else ("y", typed))
    for shelf_mark in book.all("classification") or [book.text("call_number")]:
        number, _, book_number = shelf_mark.partition(" ")
        yield _field("090", "  ", ("a", number), ("b", book_number))


def _publication(book: Book) -> Iterator[Field]:
    yield _punctuated("250", "  ", ("", "a", book.text("edition")), end=".")
    yield _punctuated(
        "260",
        "  ",
        *((" ;", "a", each.strip()) for each in book.text("place").split(";")),
        *((" :", "b", each.strip()) for each in book.text("publisher").split(";")),
        (",", "c", book.text("year")),
    )
    extent = book.text("extent")
    yield _field("300", "  ", ("a", f"{extent} p." if extent.isdecimal() else extent))
    for statement in _PARAGRAPH_MARK.split(book.text("series")):
        name, _, number = statement.partition(";")
        yield _punctuated("490", "0 ", ("", "a", name.strip()), (" ;", "v", number.strip()))
    yield _field("773", "0 ", ("t", book.text("source")))


def _content(book: Book) -> Iterator[Field]:
    for note in _split(book, "note", _PARAGRAPH_MARK):
        yield _field("500", "  ", ("a", note))
    for summary in _split(book, "summary", _PARAGRAPH_MARK):
        yield _field("520", "  ", ("a", summary))
    for subject in _split(book, "subject", _TERM_MARK):
        topic, *subdivisions = map(str.strip, subject.split("--"))
        yield _field("650", " 4", ("a", topic), *(("x", each) for each in subdivisions))
    for address in _split(book, "url", _PARAGRAPH_MARK):
        yield _field("856", "4 ", ("u", address))


def _unmapped(book: Book) -> Iterator[Field]:
    """Each cell with its heading, and the inventory number of the row that it was in."""
    for line in book.lines:
        inventory = line.text("inventory")
        for heading, text in line.unmapped:
            yield _field(PRIVATE_TAG, "  ", ("t", heading), ("a", text), ("i", inventory))
