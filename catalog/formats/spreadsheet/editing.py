"""Makes the change of one cell in a record of any format, and leaves the rest as it was.

No format says which field a cell came from. So each likely change is tried, and one is kept only
if the record, described again, shows the new value and otherwise the same.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, zip_longest

from catalog.files.tables.sheets import Row
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.spreadsheet.books import Book
from catalog.formats.spreadsheet.inventory_rows import book_cells
from catalog.formats.spreadsheet.lines import Line
from catalog.formats.spreadsheet.marc import to_marc
from catalog.records.describe import describe
from catalog.records.filing import skip_article
from catalog.records.links import Linked
from catalog.records.punctuation import trimmed
from catalog.records.record import Field, Record
from catalog.records.text import folded_phrase, words

_SEPARATORS = {
    **dict.fromkeys(("contributor", "corporate_author", "place", "publisher"), ";"),
    **dict.fromkeys(("isbn", "issn", "language", "subject"), ";"),
    **dict.fromkeys(("series", "summary", "note", "url"), " | "),
}
# A format may make these from other fields, so they follow an edit without being wrong.
_FOLLOWING = {"responsibility", "classification"}
_IN_FIXED_FIELDS = ("year", "language", "material")
_SHARING_A_FIELD = ("subtitle", "responsibility", "place", "publisher", "year")
_MARK_BEFORE = {"245b": " :", "245c": " /", "260b": " :", "260c": ",", "264b": " :", "264c": ","}
_MOST_FIELDS_TRIED = 12


def values_in(role: str, cell: str) -> list[str]:
    parts = cell.split(_SEPARATORS[role]) if role in _SEPARATORS else [cell]
    return list(dict.fromkeys(filter(None, (" ".join(each.split()) for each in parts))))


def joined_values(role: str, values: Sequence[str]) -> str:
    return _SEPARATORS.get(role, " ").join(values)


def is_list(role: str) -> bool:
    return role in _SEPARATORS


def with_cells(
    format_: Format, record: Record, linked: Sequence[Linked], cells: Mapping[str, str]
) -> tuple[Record, list[str]]:
    """The record with these cells, by role, and the roles that could not be changed."""
    editor = _Editor(format_, record, linked)
    edited, failed = format_.to_editable(record), []
    for role, cell in cells.items():
        if changed := editor.with_cell(edited, role, cell):
            edited = changed
        else:
            failed.append(role)
    is_same = edited == format_.to_editable(record)
    return record if is_same else format_.from_editable(edited, record), failed


class _Editor:
    def __init__(self, format_: Format, original: Record, linked: Sequence[Linked]) -> None:
        self.format, self.original = format_, original
        self.linked = [Linked(each.link, format_.public_part(each.record)) for each in linked]

    def with_cell(self, record: Record, role: str, cell: str) -> Record | None:
        was = self._cells(record)[role]
        if role in _IN_FIXED_FIELDS and record.leader:
            return self._with_fixed_value(record, role, was, cell)
        return self._with_values(record, role, cell)

    def _with_values(self, record: Record, role: str, cell: str) -> Record | None:
        old, new = values_in(role, self._cells(record)[role]), values_in(role, cell)
        going, coming = (
            [each for each in old if each not in new],
            [each for each in new if each not in old],
        )
        edited: Record | None = record
        for gone, come in zip_longest(going, coming, fillvalue=""):
            edited = edited and self._with_value(edited, role, gone, come)
        return _filed_again(edited) if edited and role == "title" else edited

    def _with_value(self, record: Record, role: str, gone: str, come: str) -> Record | None:
        rewritten = self._with_title_rewritten(record, role, come)
        if not (gone and come):
            tries = chain(
                self._additions(record, role, come) if come else _removals(record, gone), rewritten
            )
            return self._first_right(record, role, gone, come, tries)
        if found := self._first_right(
            record, role, gone, come, chain(_substitutions(record, gone, come), rewritten)
        ):
            return found
        without = self._with_value(record, role, gone, "")
        return without and self._with_value(without, role, "", come)

    def _with_fixed_value(self, record: Record, role: str, was: str, cell: str) -> Record | None:
        """MARC has it in the leader or 008, and often in a field as well."""
        before, after = (self._template(role, each) for each in (was, cell))
        if before is None or after is None:
            return None
        edited = record.with_fields(each for each in record.fields if each.tag != "008")
        if role != "material" and (
            role == "year" or record.first("041") or len(values_in(role, cell)) > 1
        ):
            edited = self._with_values(edited, role, cell) or edited
        if fixed := record.value("008"):
            patched = Field("008", _patched(fixed, before.value("008"), after.value("008")))
            edited = with_fields_in_order(edited, [patched])
        edited = replace(edited, leader=_patched(record.leader, before.leader, after.leader))
        wanted = book_cells(describe(self.format.to_marc(after)))[role]
        return edited if self._cells(edited)[role] == wanted and (wanted or not cell) else None

    def _first_right(
        self, record: Record, role: str, gone: str, come: str, tries: Iterator[Record]
    ) -> Record | None:
        before = self._cells(record)
        kept = {_key(each) for each in values_in(role, before[role]) if each != gone}
        for edited in tries:
            after = self._cells(edited)
            values = values_in(role, after[role])
            changed = {name for name in before if name != role and before[name] != after[name]}
            is_right = set(map(_key, values)) == kept | ({_key(come)} if come else set())
            if is_right and gone not in values and changed <= _FOLLOWING:
                return edited
        return None

    def _additions(self, record: Record, role: str, value: str) -> Iterator[Record]:
        bare, full = self._template(role, ""), self._template(role, value)
        if bare is None or full is None:
            return
        new = [each for each in full.fields if each not in bare.fields and each.tag != "008"]
        own = set(words(value))
        for field in new if role in _SHARING_A_FIELD else ():
            tags = ("260", "264") if field.tag == "260" else (field.tag,)
            subfields = [each for each in field.subfields if own & set(words(each[1]))]
            if subfields and (target := record.first(*tags)):
                at = record.fields.index(target)
                yield _with_field(record, at, _with_subfield(target, *subfields[0]))
        named = [each for each in new if own & set(words(each.text))]
        for added in (named, new):
            yield with_fields_in_order(record, added)

    def _with_title_rewritten(self, record: Record, role: str, value: str) -> Iterator[Record]:
        """For a format that keeps a title, its article and its subtitle in one text."""
        if role not in ("title", "subtitle"):
            return
        cells = self._cells(record) | {role: value}
        bare, full = (
            self._template("title", ""),
            self._template("subtitle", cells["subtitle"], cells["title"]),
        )
        for field in (
            (each for each in full.fields if each not in bare.fields) if bare and full else ()
        ):
            old = record.first(field.tag)
            if old and {code for code, _ in old.subfields} <= {code for code, _ in field.subfields}:
                yield _with_field(record, record.fields.index(old), field)

    def _template(self, role: str, value: str, title: str = "Zzz") -> Record | None:
        """A record in this format that has only a title and this value."""
        values = {"title": [title]} | ({role: [value]} if value else {})
        made = self.format.from_marc(to_marc(Book([Line("", Row(0, []), values)])))
        return made and self.format.to_editable(made)

    def _cells(self, edited: Record) -> dict[str, str]:
        public = self.format.public_part(self.format.from_editable(edited, self.original))
        return book_cells(describe(self.format.to_marc(public, self.linked)))


def _key(value: str) -> str:
    """A format may write "p." after the pages, or leave the hyphens out of an ISBN."""
    return folded_phrase(value).replace(" ", "").removesuffix("p") or value


def _substitutions(record: Record, old: str, new: str) -> Iterator[Record]:
    """First the whole value, and then only the words that differ, as it may span subfields."""
    new = re.sub(r"[\x00-\x1f]", " ", new)
    for was, becomes in dict.fromkeys([(old, new), *_differing_words(old, new)]):
        pattern = re.compile(
            rf"(?:(?<![^\W_])|(?<=[\x1f^]\w)){re.escape(was)}(?![^\W_])", re.IGNORECASE
        )
        places = (
            (at, m) for at, each in enumerate(record.fields) for m in pattern.finditer(each.value)
        )
        for _, (at, found) in zip(range(_MOST_FIELDS_TRIED), places, strict=False):
            tag, value = record.fields[at]
            yield _with_field(
                record, at, Field(tag, value[: found.start()] + becomes + value[found.end() :])
            )


def _differing_words(old: str, new: str) -> Iterator[tuple[str, str]]:
    was, becomes = old.split(" "), new.split(" ")
    start = next(
        (at for at, (a, b) in enumerate(zip(was, becomes, strict=False)) if a != b),
        min(len(was), len(becomes)),
    )
    room = min(len(was), len(becomes)) - start
    end = next((n for n in range(room) if was[-1 - n] != becomes[-1 - n]), room)
    # With a word beside them, for when words were only added or removed.
    for left, right in ((start, end), (start - 1, end), (start, end - 1)):
        pair = (
            " ".join(was[left : len(was) - right]),
            " ".join(becomes[left : len(becomes) - right]),
        )
        if left >= 0 <= right and all(pair):
            yield pair
            if (bare := tuple(map(trimmed, pair))) != pair and all(bare):
                yield bare[0], bare[1]


def _removals(record: Record, value: str) -> Iterator[Record]:
    own = set(words(value))
    likely = sorted(
        ((len(own & set(words(each.text))), at) for at, each in enumerate(record.fields)),
        reverse=True,
    )
    for shared, at in likely[:_MOST_FIELDS_TRIED]:
        field = record.fields[at]
        subfields = list(field.subfields)
        if shared:
            rests = (
                subfields[:n] + subfields[n + 1 :]
                for n, each in enumerate(subfields)
                if own & set(words(each[1]))
            )
            for rest in chain([[]], filter(None, rests)):
                yield _with_field(record, at, field.with_subfields(rest) if rest else None)


def _with_field(record: Record, at: int, field: Field | None) -> Record:
    return record.with_fields(
        [*record.fields[:at], *([field] if field else []), *record.fields[at + 1 :]]
    )


def _with_subfield(field: Field, code: str, text: str) -> Field:
    subfields = list(field.subfields)
    at = next((n for n, each in enumerate(subfields) if code < each[0] <= "c"), len(subfields))
    subfields.insert(at, (code, trimmed(text) if field.is_marc_data else text))
    for n in (at, at + 1) if field.is_marc_data else ():
        if 0 < n < len(subfields) and (mark := _MARK_BEFORE.get(field.tag + subfields[n][0])):
            subfields[n - 1] = (subfields[n - 1][0], trimmed(subfields[n - 1][1]) + mark)
    return field.with_subfields(subfields)


def _patched(text: str, before: str, after: str) -> str:
    """With the positions in which `after` differs from `before`."""
    changes = {
        at: new for at, (old, new) in enumerate(zip(before, after, strict=False)) if old != new
    }
    return "".join(changes.get(at, each) for at, each in enumerate(text))


def _filed_again(record: Record) -> Record:
    """The second indicator of a 245 counts the characters of the title's article."""
    title = record.first("245")
    if not (record.leader and title and title.is_marc_data):
        return record
    text, language = title.first("a"), record.value("008")[35:38].replace("und", "").strip()
    skipped = text[: skip_article(text, language or "spa").nonfiling]
    count = len(skipped) if any(map(str.isalpha, skipped)) and len(skipped) < 10 else 0
    return _with_field(
        record,
        record.fields.index(title),
        Field("245", f"{title.value[0]}{count}{title.value[2:]}"),
    )
