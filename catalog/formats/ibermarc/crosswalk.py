"""IBERMARC to MARC 21, adding the ISBD punctuation that a record may lack."""

import re
from collections.abc import Callable, Mapping

from catalog.formats.common.marc_builder import MarcBuilder
from catalog.formats.ibermarc.areas import AREAS, add_closed
from catalog.formats.ibermarc.fixed_data import add_fixed_data
from catalog.formats.ibermarc.headings import (
    Part,
    bare,
    heading,
    heading_text,
    one,
    parts_of,
)
from catalog.formats.ibermarc.languages import marc_languages
from catalog.records.crosswalked import Crosswalked
from catalog.records.description import joined
from catalog.records.filing import FiledTitle, skip_article
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record

MAIN_ENTRIES = ("100", "110", "111", "130")

# Not in the manual, so borrowed from MARC 21. A note would make their private parts public.
_KEPT_AS_THEY_ARE = re.compile("365|5..|65[135]|85[269]|86[3-8]|87[6-8]|89.|9..")
_SERIES_NUMBER = re.compile(
    r"(?: ;|[.,;](?= (?:(?:v|vol|t|tomo|n|no|nº|n°|núm)\.? ?)?[0-9]+\.?$)) ", re.IGNORECASE
)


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
            if add_area := AREAS.get(field.tag):
                add_area(self.marc, field)
            elif field.tag >= "010":
                _HANDLERS.get(field.tag, _Crosswalk.undefined)(self, field)
        built = self.marc.build()
        built.leader = built.leader[:5] + self.status + built.leader[6:]
        return Crosswalked(built, author_aliases=tuple(self.aliases), index_terms=tuple(self.terms))

    def has(self, *tags: str) -> bool:
        return any(field.tag in tags for field in self.marc.fields)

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
        add_closed(self.marc, ("1" if is_main else "7") + field.tag[1:], indicator, *parts)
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
        add_closed(self.marc, field.tag, indicator + "4", *parts)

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
            add_closed(self.marc, "730", f"{title.nonfiling} ", *subfields)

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

    def other_title(self, field: Field) -> None:
        title = self.filed(field, bare(field.text))
        add_closed(self.marc, "740", f"{title.nonfiling} ", ("", "a", title.shown))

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
        add_closed(self.marc, "830", f" {nonfiling}", ("", "a", title), (" ;", "v", number))

    def series_name(self, field: Field) -> None:
        """MARC 21 wants the series' title after the name; IBERMARC leaves it in 490."""
        indicator, parts = heading(field)
        statements = self.record.all("490")
        traced = [each for each in statements if each.indicators[0] == "1"] or statements
        title = _series_title_and_number(traced[0])[0] if len(traced) == 1 else ""
        number = bare(field.first("p", "v"))
        add_closed(self.marc, field.tag, indicator, *parts, (".", "t", title), (" ;", "v", number))
        self.aliases += filter(None, (heading_text(parts), self.pseudonym_note(field, parts)))


def _series_title_and_number(field: Field) -> tuple[str, str]:
    parts = parts_of(field, "avx")
    title, number = one(parts, "a", separator=". "), one(parts, "v", separator=", ")
    if field.tag == "490" and not number and (found := _SERIES_NUMBER.search(title)):
        title, number = title[: found.start()], title[found.end() :]
    return trimmed(title), trimmed(number)


_HANDLERS: dict[str, Callable[[_Crosswalk, Field], None]] = {
    tag: handler
    for tags, handler in (
        ("041", _Crosswalk.languages),
        ("100 110 111 130 700 710 711", _Crosswalk.entry),
        ("240", _Crosswalk.uniform_title),
        ("241", _Crosswalk.transcribed_title),
        ("245", _Crosswalk.title),
        ("440 490", _Crosswalk.series_statement),
        ("600 610 611 630 650", _Crosswalk.subject),
        ("740", _Crosswalk.other_title),
        ("800 810 811", _Crosswalk.series_name),
        ("830 840", _Crosswalk.series_title),
    )
    for tag in tags.split()
}
