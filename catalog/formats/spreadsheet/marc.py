"""A spreadsheet's book as a MARC 21 record."""

import re
from collections.abc import Callable, Iterator

from catalog.formats.common.personal_names import starts_with_forename
from catalog.formats.spreadsheet.books import Book
from catalog.formats.spreadsheet.lines import Line
from catalog.formats.spreadsheet.materials import material_named
from catalog.records.description import joined
from catalog.records.filing import skip_article
from catalog.records.identifiers import find_isbn, find_issn, is_valid_isbn, is_valid_issn
from catalog.records.languages import marc_language
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record, Subfield
from catalog.records.text import folded_phrase, words

PRIVATE_TAG = "990"
_NAME_MARK = re.compile(r"[;\n|]| / | & ")
_TERM_MARK = re.compile(r"[;\n|]")
_PARAGRAPH_MARK = re.compile(r"\n| \| ")
_LIFE_DATES = re.compile(r"(.+), ([0-9]{3,4}\??-(?:[0-9]{3,4}\??)?)")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")


def to_marc(book: Book, invert: Callable[[str], str] = str) -> Record:
    """`invert` may put a name's surname first."""
    typed_languages = _split(book, "language", re.compile(r"[;,/\n|]| y | e |-"))
    languages = list(dict.fromkeys(filter(None, map(marc_language, typed_languages))))
    material = folded_phrase(book.text("material"))
    kind = material_named(material)
    names = list(_names(book, invert))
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


def is_from_a_row(record: Record) -> bool:
    """No catalogue dates a record's entry as 000000."""
    return record.value("008").startswith("000000") and record.leader[17:19] == "7i"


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
    title, *others = book.lines[0].values["title"]
    title = title.replace("\n", " ")
    language = languages[0] if languages else "eng" if title[:4].lower() == "the " else "spa"
    subtitles = [*others, book.text("subtitle")]
    skipped = title[: skip_article(title, language).nonfiling]
    # MARC counts a leading sign only along with an article.
    nonfiling = len(skipped) if any(map(str.isalpha, skipped)) else 0
    return _punctuated(
        "245",
        f"{has_main_entry:d}{nonfiling}",
        ("", "a", title),
        (".", "n", book.part),
        (" :", "b", " : ".join(filter(None, subtitles))),
        (" /", "c", book.text("responsibility")),
        end=".",
    )


def authors_of(line: Line) -> list[str]:
    """A name that two columns give in two orders counts once, with its surname first."""
    names = [each for cell in line.values.get("author", ()) for each in _names_in(cell)]
    surname, forename = line.text("surname"), line.text("forename")
    if surname:
        names.insert(0, joined(", ", surname, forename))
    elif forename:
        names[:1] = [", ".join([*names[:1], forename])]
    forms: dict[frozenset[str], str] = {}
    for name in names:
        key = frozenset(words(name)) or frozenset([name])
        if "," not in forms.setdefault(key, name) and "," in name:
            forms[key] = name
    return list(forms.values())


def _names_in(cell: str) -> list[str]:
    """A comma or an "y" parts two names only if each side is a whole one."""
    names: list[str] = []
    for part in filter(None, map(str.strip, _NAME_MARK.split(cell))):
        whole = re.split(", | y | e | and ", part)
        names += whole if all(map(starts_with_forename, whole)) else [part]
    return names


def _names(book: Book, invert: Callable[[str], str]) -> Iterator[Field]:
    # The rows of a book agree on these but for case and accents, so the first row speaks for all.
    first = Book(book.lines[:1])
    authors = authors_of(first.lines[0])
    for place, name in enumerate(authors):
        yield _person("700" if place else "100", invert(name))
    for name in _split(book, "contributor", _NAME_MARK):
        yield _person("700", invert(name))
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
    for audience in book.all("audience_note"):
        yield _field("521", "8 ", ("a", audience))
    from_sections = filter(None, (line.label.subject for line in book.lines))
    for subject in _split(book, "subject", _TERM_MARK) or from_sections:
        topic, *subdivisions = map(str.strip, subject.split("--"))
        yield _field("650", " 4", ("a", topic), *(("x", each) for each in subdivisions))
    for address in _split(book, "url", _PARAGRAPH_MARK):
        yield _field("856", "4 ", ("u", address))


def _unmapped(book: Book) -> Iterator[Field]:
    """Each cell with its heading, and the inventory number of the row that it was in."""
    for line in book.lines:
        inventory = line.text("inventory")
        for heading, text in (*line.unmapped, *line.details):
            yield _field(PRIVATE_TAG, "  ", ("t", heading), ("a", text), ("i", inventory))
