"""IBERMARC to MARC 21, adding the ISBD punctuation that a record may lack."""

import re
from collections.abc import Callable, Mapping

from catalog.formats.ibermarc.fixed_data import add_fixed_data
from catalog.formats.ibermarc.headings import (
    Part,
    bare,
    heading,
    heading_text,
    one,
    parenthesised,
    parts_of,
)
from catalog.formats.ibermarc.languages import marc_languages
from catalog.formats.marc_builder import MarcBuilder
from catalog.records.crosswalked import Crosswalked
from catalog.records.description import joined
from catalog.records.filing import FiledTitle, skip_article
from catalog.records.identifiers import find_isbn, is_valid_isbn
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record, Subfield

MAIN_ENTRIES = ("100", "110", "111", "130")

# Not in the manual, so borrowed from MARC 21. A note would make their private parts public.
_KEPT_AS_THEY_ARE = re.compile("365|5..|65[135]|85[269]|86[3-8]|87[6-8]|89.|9..")
_PUBLISHER_CODE = re.compile(r"([0-9]{4}) +(?=[^\W\d])")
_SERIES_NUMBER = re.compile(
    r"(?: ;|[.,;](?= (?:(?:v|vol|t|tomo|n|no|nº|n°|núm)\.? ?)?[0-9]+\.?$)) ", re.IGNORECASE
)
_CONTENTS_SEPARATOR = re.compile(r"(?<=\.) ?- ")
_CLOSING_MARKS = (".", "?", "!", "-", ")", "]")


def to_marc(record: Record, language_names: Mapping[str, str]) -> Crosswalked:
    return _Crosswalk(record, language_names).run()


class _Crosswalk:
    def __init__(self, record: Record, language_names: Mapping[str, str]) -> None:
        self.record = record
        self.language_names = language_names
        leader = record.leader.ljust(24)
        self.status = leader[5] if leader[5] in "cd" else "n"
        self.marc = MarcBuilder(
            leader[6] if leader[6] in "cdefgijkmoprt" else "a",
            leader[7] if leader[7] in "abcdis" else "m",
        )
        self.language = next(iter(marc_languages(record.value("008")[35:38])), "")
        self.aliases: list[str] = []
        self.terms: list[str] = []

    def run(self) -> Crosswalked:
        self.marc.control("001", self.record.value("001").strip())
        self.marc.dates(self.record.text("260", "c"))
        add_fixed_data(self.marc, self.record.value("008"))
        for field in self.record.fields:
            if field.tag >= "010":
                _HANDLERS.get(field.tag, _Crosswalk.undefined)(self, field)
        built = self.marc.build()
        built.leader = built.leader[:5] + self.status + built.leader[6:]
        return Crosswalked(built, author_aliases=tuple(self.aliases), index_terms=tuple(self.terms))

    def has(self, *tags: str) -> bool:
        return any(field.tag in tags for field in self.marc.fields)

    def add_closed(self, tag: str, indicators: str, *parts: Part) -> None:
        last = next((text for _, _, text in reversed(parts) if text), "")
        end = "" if last.endswith(_CLOSING_MARKS) else "."
        self.marc.add_punctuated(tag, indicators, *parts, end=end)

    def filed(self, field: Field, title: str) -> FiledTitle:
        count = field.indicators[1]
        if count in "0123456789" and int(count) < len(title):
            return FiledTitle(title, title[int(count) :])
        return skip_article(title, self.language)

    def undefined(self, field: Field) -> None:
        if _KEPT_AS_THEY_ARE.fullmatch(field.tag):
            subfields = ((code or "a", text) for code, text in field.subfields)
            self.marc.add(field.tag, field.indicators, *subfields)
        else:
            self.marc.note(field.text, f"Campo {field.tag}")

    def numbers(self, field: Field) -> None:
        for _, number in parts_of(field, "a"):
            if field.tag == "021":
                self.marc.add("017", "  ", ("a", number), ("b", "Depósito Legal"))
            else:
                self.marc.add(field.tag, "04" if field.tag == "082" else "  ", ("a", number))

    def isbns(self, field: Field) -> None:
        groups: list[list[Subfield]] = [[]]
        for code, text in parts_of(field, "abc"):
            if code == "a" and groups[-1]:
                groups.append([])
            groups[-1].append((code, text))
        for group in groups:
            typed = one(group, "a")
            is_valid = is_valid_isbn(typed)
            qualifiers = re.findall(r"\(([^()]+)\)", typed) if is_valid else []
            self.marc.add_punctuated(
                "020",
                "  ",
                ("", "a", find_isbn(typed)) if is_valid else ("", "z", typed),
                *(("", "q", each.strip("()")) for each in (*qualifiers, one(group, "b"))),
                (" :", "c", _price(one(group, "c"))),
            )

    def price(self, field: Field) -> None:
        for text in field.all():
            self.marc.add("020", "  ", ("c", _price(text)))

    def languages(self, field: Field) -> None:
        parts = parts_of(field, "ab")
        texts = marc_languages(one(parts, "a"))
        is_translation = field.indicators[0] == "1"
        codes = ["a"] * len(texts)
        if is_translation and len(texts) > 1:
            codes = ["a", *"k" * (len(texts) - 2), "h"]
        summaries = (("b", code) for code in marc_languages(one(parts, "b")))
        indicators = "1 " if is_translation else "0 "
        self.marc.add("041", indicators, *zip(codes, texts, strict=True), *summaries)
        if texts and not self.language:
            self.marc.fixed(35, texts[0])

    def entry(self, field: Field) -> None:
        """A main or added entry. A second main entry becomes an added one."""
        is_main = field.tag in MAIN_ENTRIES and not self.has(*MAIN_ENTRIES)
        indicator, parts = heading(field)
        self.add_closed(("1" if is_main else "7") + field.tag[1:], indicator, *parts)
        if field.first("k"):
            self.aliases.append(heading_text(parts))
        if real_name := self.pseudonym_note(field, parts):
            self.aliases.append(real_name)

    def pseudonym_note(self, field: Field, parts: list[Part]) -> str:
        """Note whose pseudonym the heading is, and return that name."""
        if field.tag[1:] not in ("00", "10"):
            return ""
        name = re.sub(r"(?i)^\W*seud\w*\.? de ", "", field.first("n")).strip(" )]")
        if name:
            self.marc.note(f"{heading_text(parts)} es seudónimo de {name}")
        return name

    def subject(self, field: Field) -> None:
        if field.tag == "650":
            terms = [trimmed(text) for _, text in parts_of(field, "abx")]
            indicator = " "
            parts = [("", "x" if place else "a", term) for place, term in enumerate(terms)]
        else:
            indicator, parts = heading(field)
            self.terms += filter(None, (self.pseudonym_note(field, parts), *field.all("k")))
            parts += [("", "x", trimmed(text)) for text in field.all("x")]
        self.add_closed(field.tag, indicator + "4", *parts)

    def uniform_title(self, field: Field) -> None:
        parts = parts_of(field, "al")
        title, language = self.filed(field, one(parts, "a")), one(parts, "l")
        subfields = (
            ("", "a", title.shown),
            (".", "l", self.language_names.get(language, language)),
        )
        if self.record.first("100", "110", "111") and not self.has("240"):
            self.marc.add_punctuated("240", f"1{title.nonfiling}", *subfields)
        else:
            self.add_closed("730", f"{title.nonfiling} ", *subfields)

    def transcribed_title(self, field: Field) -> None:
        if title := self.filed(field, trimmed(field.text)).filed:
            indicator = "1" if field.indicators[0] == "1" else "0"
            self.marc.add("246", indicator, ("i", "Título transcrito:"), ("a", title))

    def title(self, field: Field) -> None:
        if self.has("245"):
            self.other_title(field)
            return
        parts = parts_of(field, "abc")
        typed = [text for code, text in parts if code != "c"] or [""]
        title = self.filed(field, bare(typed[0]))
        self.marc.add_punctuated(
            "245",
            f"0{title.nonfiling}",
            ("", "a", title.shown),
            (
                f" {typed[0][-1]}" if typed[0].endswith(("=", ";")) else " :",
                "b",
                joined(" : ", *map(bare, typed[1:])),
            ),
            (" /", "c", one(parts, "c", separator=" ; ")),
            end=".",
        )

    def parallel_title(self, field: Field) -> None:
        parts = parts_of(field, "abc")
        title, rest = trimmed(one(parts, "a")), trimmed(one(parts, "b"))
        self.marc.add_punctuated("246", "31", ("", "a", title), (" :", "b", rest))
        if responsibility := one(parts, "c"):
            self.marc.note(joined(" / ", title, responsibility), "Título paralelo")

    def other_title(self, field: Field) -> None:
        title = self.filed(field, bare(field.text))
        self.add_closed("740", f"{title.nonfiling} ", ("", "a", title.shown))

    def edition(self, field: Field) -> None:
        parts = parts_of(field, "ab")
        self.add_closed("250", "  ", ("", "a", one(parts, "a")), (" /", "b", one(parts, "b")))

    def imprint(self, field: Field) -> None:
        typed = parts_of(field, "abcef")
        marks = {"a": " ;", "b": " :", "c": ",", "e": " ;", "f": " :"}
        parts: list[Part] = []
        for code, text in typed:
            if code == "b" and (coded := _PUBLISHER_CODE.match(text)):
                self.marc.note(coded[1], "Código del editor")
                text = text[coded.end() :]
            if code in "abc":
                parts.append((marks[code], code, bare(text)))
        printing = [(marks[code], code, bare(text)) for code, text in typed if code in "ef"]
        self.add_closed("260", "  ", *parts, *parenthesised(printing))

    def collation(self, field: Field) -> None:
        """An extent that follows the size starts the accompanying material."""
        parts = parts_of(field, "abc")
        extents = [place for place, (code, _) in enumerate(parts) if code == "a"]
        end = extents[1] if len(extents) > 1 else len(parts)
        accompanying = ""
        for code, text in parts[end:]:
            mark = {"a": " + ", "b": " : ", "c": " ; "}[code]
            accompanying = joined(mark, accompanying, bare(text))
        self.marc.add_punctuated(
            "300",
            "  ",
            ("", "a", one(parts[:end], "a")),
            (" :", "b", one(parts[:end], "b", separator=", ")),
            (" ;", "c", one(parts[:end], "c", separator=", ")),
            (" +", "e", accompanying),
        )

    def series_statement(self, field: Field) -> None:
        title, number = _series_title_and_number(field)
        is_traced = field.tag == "440" or field.indicators[0] == "1"
        self.marc.add_punctuated(
            "490",
            "1 " if is_traced else "0 ",
            ("", "a", title),
            (",", "x", bare(field.first("x"))),
            (" ;", "v", number),
        )
        if field.tag == "440":
            self.series_title(field)

    def series_title(self, field: Field) -> None:
        title, number = _series_title_and_number(field)
        nonfiling = self.filed(field, title).nonfiling
        self.add_closed("830", f" {nonfiling}", ("", "a", title), (" ;", "v", number))

    def series_name(self, field: Field) -> None:
        """MARC 21 wants the series' title after the name; IBERMARC leaves it in 490."""
        indicator, parts = heading(field)
        statements = self.record.all("490")
        traced = [each for each in statements if each.indicators[0] == "1"] or statements
        title = _series_title_and_number(traced[0])[0] if len(traced) == 1 else ""
        number = bare(field.first("p", "v"))
        self.add_closed(field.tag, indicator, *parts, (".", "t", title), (" ;", "v", number))
        self.aliases += filter(None, (heading_text(parts), self.pseudonym_note(field, parts)))

    def contents(self, field: Field) -> None:
        indicator = "1" if field.indicators[0] == "1" else "0"
        self.marc.add("505", indicator, ("a", _CONTENTS_SEPARATOR.sub(" -- ", field.text)))

    def note(self, field: Field) -> None:
        self.marc.note(field.text, tag=field.tag)


def _price(typed: str) -> str:
    """The manual doubles the dollar sign, to tell it from a subfield mark."""
    return typed.replace("$$", "$")


def _series_title_and_number(field: Field) -> tuple[str, str]:
    parts = parts_of(field, "avx")
    title, number = one(parts, "a", separator=". "), one(parts, "v", separator=", ")
    if field.tag == "490" and not number and (found := _SERIES_NUMBER.search(title)):
        title, number = title[: found.start()], title[found.end() :]
    return trimmed(title), trimmed(number)


_HANDLERS: dict[str, Callable[[_Crosswalk, Field], None]] = {
    tag: handler
    for tags, handler in (
        ("015 021 080 082", _Crosswalk.numbers),
        ("020", _Crosswalk.isbns),
        ("041", _Crosswalk.languages),
        ("100 110 111 130 700 710 711", _Crosswalk.entry),
        ("240", _Crosswalk.uniform_title),
        ("241", _Crosswalk.transcribed_title),
        ("245", _Crosswalk.title),
        ("246", _Crosswalk.parallel_title),
        ("250", _Crosswalk.edition),
        ("260", _Crosswalk.imprint),
        ("300", _Crosswalk.collation),
        ("350", _Crosswalk.price),
        ("440 490", _Crosswalk.series_statement),
        ("500 501 502 504", _Crosswalk.note),
        ("505", _Crosswalk.contents),
        ("600 610 611 630 650", _Crosswalk.subject),
        ("740", _Crosswalk.other_title),
        ("800 810 811", _Crosswalk.series_name),
        ("830 840", _Crosswalk.series_title),
    )
    for tag in tags.split()
}
