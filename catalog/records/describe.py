"""Reads a Description out of MARC 21."""

import re
from collections.abc import Callable
from functools import lru_cache

from catalog.records.crosswalked import Crosswalked
from catalog.records.description import (
    SUBDIVISION,
    Description,
    Name,
    Note,
    Relation,
    Resource,
    Series,
    joined,
)
from catalog.records.filing import without_leading_signs
from catalog.records.holdings.coded import coded_statements
from catalog.records.languages import marc_language
from catalog.records.links import LinkKind
from catalog.records.material import is_from_a_repository, material_of
from catalog.records.punctuation import trimmed, unbracketed
from catalog.records.record import DELIMITER, Field, Record

Reader = Callable[[Description, Field], None]

_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_UNKNOWN = re.compile(r"s\. ?[nle]\.?$|.*(?:not identified|no identificad[oa])", re.IGNORECASE)
_NAME_KINDS = {"00": "person", "20": "person", "10": "body", "11": "meeting"}
# A catalogue repeats its headings and notes, so their readings are remembered.
_REMEMBERED = 4096
_NO_LANGUAGE = ("", "und", "zxx")
# In order of preference: the library's own number, then a classification.
_CALL_NUMBER_TAGS = ("090", "099", "092", "082", "080")
_CODED_HOLDINGS = (("853", "863"), ("854", "864"), ("855", "865"))
_RELATIONS = {
    "770": LinkKind.SUPPLEMENT,
    "772": LinkKind.SUPPLEMENT_TO,
    "776": LinkKind.OTHER_MEDIUM,
    "780": LinkKind.CONTINUES,
    "7804": LinkKind.MERGER_OF,
    "7805": LinkKind.ABSORBED,
    "7806": LinkKind.ABSORBED,
    "7807": LinkKind.SPLIT_FROM,
    "785": LinkKind.CONTINUED_BY,
    "7854": LinkKind.ABSORBED_BY,
    "7855": LinkKind.ABSORBED_BY,
    "7856": LinkKind.SPLIT_INTO,
    "7857": LinkKind.MERGED_INTO,
}


def _read_repository_item(description: Description, marc: Record) -> None:
    """Its address is among its identifiers, and its first author heads it."""
    addresses = [
        each for each in marc.texts("024", "a") if each.startswith(("http://", "https://"))
    ]
    description.resources = description.resources or list(map(Resource, addresses))
    description.online = bool(description.resources)
    description.has_main_author |= bool(description.authors)


def describe(crosswalked: Crosswalked) -> Description:
    marc = crosswalked.marc
    description = Description()
    for field in marc.fields:
        if reader := _READERS.get(field.tag):
            reader(description, field)
    if marc.first("863", "864", "865"):
        _coded_holdings(description, marc)
    _read_fixed_data(description, marc)
    description.material = material_of(marc, any(note.tag == "502" for note in description.notes))
    if is_from_a_repository(marc):
        _read_repository_item(description, marc)
    description.call_number = list(crosswalked.call_number) or _call_number(marc)
    if not description.title_proper:
        description.title_proper = description.uniform_title or next(
            iter(description.other_titles), ""
        )
    description.filing_title = (
        crosswalked.filing_title or description.filing_title or description.title
    )
    description.hidden_authors += crosswalked.author_aliases
    description.hidden_terms += crosswalked.index_terms
    return description


def relation_kind(field: Field) -> LinkKind:
    """What a linking entry's target (76X to 78X) is to the record."""
    by_tag = _RELATIONS.get(field.tag, LinkKind.RELATED)
    return _RELATIONS.get(field.tag + field.indicators[1], by_tag)


@lru_cache(maxsize=_REMEMBERED)
def _words(field: Field, leave_out: str = "") -> str:
    """The field's text without its control subfields, which have digits for codes."""
    return " ".join(
        clean
        for code, text in field.subfields
        if not code.isdigit() and not (code and code in leave_out) and (clean := text.strip())
    )


def _punctuated(field: Field, marks: dict[str, str]) -> str:
    """The subfields in `marks`, joined by them, whether or not the record has ISBD's marks."""
    # A plus is a mark only before accompanying material; elsewhere it is "C++" or "LGBT+".
    text, endings = "", " /:;,=+" if field.tag == "300" else " /:;,="
    for code, part in field.subfields:
        if code in marks and (part := part.strip().rstrip(endings)):
            text = joined(marks[code], text, part) if text else part
    return text


def _add(values: list[str], *texts: str) -> None:
    for text in texts:
        if text and text not in values:
            values.append(text)


def _continued(text: str, mark: str, more: str) -> str:
    """A record of several editions says the same of many of them."""
    return text if f"{mark}{more}{mark}" in f"{mark}{text}{mark}" else joined(mark, text, more)


def _title(description: Description, field: Field) -> None:
    if description.title_proper:
        _other_title(description, field)
        return
    previous = ""
    for code, text in field.subfields:
        if code in ("", "a", "k") and not description.title_proper:
            description.title_proper = trimmed(text)
        elif code in ("a", "b", "f", "k", "s"):
            # Another work or a parallel title keeps the mark that says so.
            keeps_mark = previous.endswith((";", "=")) and not description.subtitle
            mark = f"{previous[-1]} " if keeps_mark else ""
            description.subtitle = joined(" : ", description.subtitle, mark + trimmed(text))
        elif code in ("n", "p"):
            description.part = joined(", ", description.part, trimmed(text))
        elif code == "h":
            description.medium = unbracketed(text)
        elif code == "c":
            description.responsibility = joined(" ; ", description.responsibility, trimmed(text))
        previous = text.rstrip()
    title, count = description.title, field.indicators[1]
    skip = int(count) if count in "123456789" else 0
    # A count that ends inside a word is a slip, or counted an accent as a character.
    while skip and title[skip - 1 : skip + 1].isalnum():
        skip -= 1
    description.filing_title = without_leading_signs(title[skip:])


def _uniform_title(description: Description, field: Field) -> None:
    description.uniform_title = trimmed(_words(field))


def _other_title(description: Description, field: Field) -> None:
    is_analytic = field.tag == "740" and field.indicators[1] == "2"
    titles = description.hidden_titles if is_analytic else description.other_titles
    _add(titles, trimmed(_words(field, leave_out="cfghixy")))


@lru_cache(maxsize=_REMEMBERED)
def _name_in(field: Field) -> Name:
    kind = _NAME_KINDS[field.tag[1:]]
    if kind == "person":
        name = _punctuated(field, {"": "", "a": ", ", "b": " ", "c": ", "})
    elif kind == "body":
        name = _punctuated(field, {"": "", "a": ". ", "b": ". "})
    else:
        name = _punctuated(field, {"": "", "a": ". ", "e": ". "})
    dates = field.first("d") if kind == "person" else " ".join(field.all("n", "d", "c"))
    roles = field.all("j" if kind == "meeting" else "e")
    return Name(trimmed(name), kind, trimmed(dates).strip("()"), ", ".join(map(trimmed, roles)))


def _author(description: Description, field: Field) -> None:
    name = _name_in(field)
    if f"{DELIMITER}t" in field.value:
        _add(description.hidden_titles, *map(trimmed, field.all("t")))
    if not name.name:
        return
    if field.tag[0] == "1" and not description.has_main_author:
        description.authors.insert(0, name)
        description.has_main_author = True
    elif field.tag[0] == "7" and field.indicators[1] == "2":
        _add(description.hidden_authors, name.name)
    elif all(each.name != name.name for each in description.authors):
        description.authors.append(name)


def _edition(description: Description, field: Field) -> None:
    description.edition = _continued(description.edition, ", ", trimmed(_words(field)))


def _imprint(description: Description, field: Field) -> None:
    if field.tag == "264" and field.indicators[1] != "1" and description.imprint:
        description.year = description.year or _year_in(field.first("c"))
        return
    statement = trimmed(_punctuated(field, {"a": " ; ", "b": " : ", "c": ", "}))
    description.imprint = _continued(description.imprint, " ; ", statement)
    for code, text in field.subfields:
        if code == "c":
            description.year = description.year or _year_in(text)
        elif code in ("a", "b") and not _UNKNOWN.match(clean := unbracketed(text)):
            _add(description.places if code == "a" else description.publishers, clean)


def _year_in(text: str) -> int | None:
    found = _YEAR.search(text)
    return int(found[0]) if found else None


def _physical(description: Description, field: Field) -> None:
    description.extent = description.extent or trimmed(field.first("a"))
    marks = {"a": ", ", "f": " ", "b": " : ", "c": " ; ", "e": " + "}
    description.physical = _continued(description.physical, " + ", _punctuated(field, marks))


def _series(description: Description, field: Field) -> None:
    name = trimmed(field.first("t") or field.first("a"))
    if not name or (field.tag[0] == "8" and description.series):
        # A traced form repeats the statement that 490 already gave.
        _add(description.hidden_terms, name, trimmed(field.first("a")))
        return
    marks = {"a": ". ", "t": ". ", "n": ". ", "p": ". ", "v": " ; "}
    statement = trimmed(_punctuated(field, marks))
    if statement[:1] == "(" and statement.find(")") == len(statement) - 1:
        # The card's own parentheses, typed into the field.
        name, statement = name.strip("()"), statement[1:-1]
    description.series.append(Series(name, statement))


def _note(description: Description, field: Field) -> None:
    if text := _words(field):
        description.notes.append(Note(field.tag, text))


def _contents(description: Description, field: Field) -> None:
    parts = re.split(r"\s*--\s*", _words(field))
    description.contents += filter(None, map(trimmed, parts))


def _summary(description: Description, field: Field) -> None:
    _add(description.summaries, _words(field))


def _subject(description: Description, field: Field) -> None:
    _add(description.subjects, *_subjects_in(field))


@lru_cache(maxsize=_REMEMBERED)
def _subjects_in(field: Field) -> tuple[str, ...]:
    if field.tag == "653":
        return tuple(map(trimmed, field.all("a")))
    if field.tag[1:] in _NAME_KINDS:
        topic = joined(". ", _name_in(field).name, trimmed(field.first("t")))
    else:
        topic = trimmed(_punctuated(field, {"": "", "a": SUBDIVISION, "b": ". ", "p": ". "}))
    return (joined(SUBDIVISION, topic, *map(trimmed, field.all("v", "x", "y", "z"))),)


def _isbn(description: Description, field: Field) -> None:
    if number := trimmed(field.first("a")):
        qualifier = " ; ".join(trimmed(each).strip("()") for each in field.all("q"))
        _add(description.isbns, f"{number} ({qualifier})" if qualifier else number)
    _add(description.cancelled_isbns, *map(trimmed, field.all("z")))


def _issn(description: Description, field: Field) -> None:
    _add(description.issns, *map(trimmed, field.all("a")))
    _add(description.numbers, *field.all("l", "y", "z"))


def _number(description: Description, field: Field) -> None:
    _add(description.numbers, *field.all("a"))


def _report_number(description: Description, field: Field) -> None:
    _number(description, field)
    _add(description.report_numbers, *field.all("a"))


def _languages(description: Description, field: Field) -> None:
    for typed in field.all("a", "d"):
        # Older records run several codes together.
        run = [typed] if marc_language(typed) else re.findall("[A-Za-z]{3}", typed)
        codes = map(marc_language, run)
        _add(description.languages, *(code for code in codes if code not in _NO_LANGUAGE))


def _class(description: Description, field: Field) -> None:
    _add(description.classes, *(_class_number(field, each) for each in field.all("a")))


def _class_number(field: Field, typed: str) -> str:
    """In Dewey a slash marks where a number may be cut; elsewhere it is part of the number."""
    is_dewey = field.tag in ("082", "092") and typed.count(".") < 2
    return typed.replace("/", "") if is_dewey else typed


def _resource(description: Description, field: Field) -> None:
    label = field.first("y") or field.first("3") or field.first("z")
    description.resources += (Resource(address, label) for address in field.all("u"))


def _source(description: Description, field: Field) -> None:
    marks = {"": "", "a": ". ", "t": ". ", "b": ". -- ", "d": ". -- ", "g": ". -- "}
    description.source = joined(" ; ", description.source, trimmed(_punctuated(field, marks)))


def _relation(description: Description, field: Field) -> None:
    title = trimmed(field.first("t") or field.first("s") or field.first("a"))
    if title or field.first("x"):
        description.relations.append(
            Relation(relation_kind(field).value, title, trimmed(field.first("x")))
        )


def _frequency(description: Description, field: Field) -> None:
    description.frequency = trimmed(_punctuated(field, {"a": " ; ", "b": ", "}))


def _numbering(description: Description, field: Field) -> None:
    description.numbering = joined(" ; ", description.numbering, trimmed(field.first("a")))


def _holdings(description: Description, field: Field) -> None:
    _add(_held(description, field.tag), *field.all("a"))


def _coded_holdings(description: Description, marc: Record) -> None:
    for captions, tag in _CODED_HOLDINGS:
        _add(_held(description, tag), *coded_statements(marc.all(captions), marc.all(tag)))


def _held(description: Description, tag: str) -> list[str]:
    return (description.holdings, description.supplements, description.indexes)[int(tag[2]) % 3]


def _carrier(description: Description, field: Field) -> None:
    if field.first("b") == "cr":
        description.online = True


def _other_script(description: Description, field: Field) -> None:
    paired = field.first("6")[:3]
    if paired == "245":
        _other_title(description, field)
    elif paired[1:] in _NAME_KINDS:
        _add(description.hidden_authors, trimmed(field.first("a")))
    else:
        _add(description.hidden_terms, _words(field))


def _read_fixed_data(description: Description, marc: Record) -> None:
    fixed = marc.value("008")
    description.year = description.year or _year_in(fixed[7:11])
    language = marc_language(fixed[35:38]) if len(fixed) >= 38 else ""
    if language not in _NO_LANGUAGE and not (language == "mul" and description.languages):
        others = [each for each in description.languages if each != language]
        description.languages = [language, *others]
    form_position = 29 if marc.leader[6:7] in ("e", "f", "g", "k", "o", "r") else 23
    description.online |= fixed[form_position : form_position + 1] == "o"


def _call_number(marc: Record) -> list[str]:
    found = marc.all(*_CALL_NUMBER_TAGS)
    if not found:
        return []
    best = min(found, key=lambda field: _CALL_NUMBER_TAGS.index(field.tag))
    return [each for each in (_class_number(best, best.first("a")), best.first("b")) if each]


_READERS: dict[str, Reader] = {
    tag: reader
    for tags, reader in (
        (" ".join(map(str, range(500, 600))) + " 254 255 256", _note),
        ("010 015 017 024 035", _number),
        ("027 086 088", _report_number),
        ("020", _isbn),
        ("022", _issn),
        ("041", _languages),
        ("050 080 082 084", _class),
        ("100 110 111 700 710 711 720", _author),
        ("130 240", _uniform_title),
        ("245", _title),
        ("210 222 242 246 247 730 740", _other_title),
        ("250", _edition),
        ("260 264", _imprint),
        ("300", _physical),
        ("310", _frequency),
        ("338", _carrier),
        ("362", _numbering),
        ("440 490 800 810 811 830", _series),
        ("505", _contents),
        ("520", _summary),
        ("600 610 611 630 647 648 650 651 653 655 690 691", _subject),
        ("773", _source),
        ("765 767 770 772 774 775 776 777 780 785 787", _relation),
        ("856", _resource),
        ("866 867 868", _holdings),
        ("880", _other_script),
    )
    for tag in tags.split()
}
