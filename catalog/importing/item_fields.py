"""Notices a field that looks like the copies of an unknown system, and reads it once it is mapped.

Its subfields are mapped like a spreadsheet's columns, under headings such as "949 $a".
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from catalog.files.source import Entry, ItemSubfield, Source
from catalog.files.tables.headings import COPY_ROLES, PERSON_ROLES
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.marc21.copy_layouts import Layout, iso_date
from catalog.formats.registry import detect_format, format_of
from catalog.formats.spreadsheet.column_values import ColumnValues
from catalog.records.copy import GONE, Copy, Status, status_named
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record

_COLUMNS = (
    *("inventory", "barcode", "call_number", "volume", "copy_number", "status", "branch"),
    *("location", "collection", "item_type", "public_note", "provenance", "acquired_on", "price"),
    "private_note",
)
ITEM_ROLES = {role: COPY_ROLES[role] for role in _COLUMNS} | PERSON_ROLES

_HEADING = re.compile(r"(\w{3}) \$(\w)")
_NUMBER = re.compile(r"[A-Za-z]{0,5}[-/ ]?[0-9][-/0-9A-Za-z]{0,19}")
_PRICE = re.compile(r"\D{0,4}[0-9]{1,7}[.,][0-9]{2}\D{0,4}")
_SAMPLE = 300
_EXAMPLES = 3
_UNMAPPED = gettext_noop(
    "Field %(tag)s looks like the copies, but its layout is not known, so no copies were read. "
    "Say what its subfields hold when importing on the web."
)


def is_item_heading(heading: str) -> bool:
    return _HEADING.fullmatch(heading) is not None


def with_mapped_items(source: Source, roles: Mapping[str, str] | None) -> Source:
    """Also notes in `source` a field that looks like copies and has not been mapped."""
    sample = list(islice((each.record for each in source.entries() if each.record), _SAMPLE))
    format_ = detect_format(sample, source.syntax, source.field_table, source.format_code).format
    if format_.editable_syntax != "marc" or any(
        format_of(r, format_).read_copies(r) for r in sample
    ):
        return source
    fields: defaultdict[str, list[Field]] = defaultdict(list)
    for field in (f for each in sample for f in format_.to_editable(each).fields if f.is_marc_data):
        fields[field.tag].append(field)
    chosen = {
        heading: role for heading, role in (roles or {}).items() if _HEADING.fullmatch(heading)
    }
    tag = next((each[:3] for each in chosen if each[:3] in fields), "") or _likeliest(
        fields, len(sample)
    )
    if not tag:
        return source
    guessed = _guess(tag, fields[tag])
    is_mapped = any(each.heading in chosen for each in guessed)
    source.item_subfields = [
        replace(each, role=chosen.get(each.heading, "" if is_mapped else each.role))
        for each in guessed
    ]
    for each in source.item_subfields:
        if each.role in PERSON_ROLES:
            each.samples.clear()  # the preview is stored
    if not is_mapped:
        source.problems.append(Problem("unmapped-items", _UNMAPPED, {"tag": tag}))
    own = {
        heading[-1]: role
        for heading, role in chosen.items()
        if heading[:3] == tag and role in ITEM_ROLES
    }
    return _WithItems(source, format_, tag, own) if own else source


def _likeliest(fields: Mapping[str, list[Field]], records: int) -> str:
    """A local field that most records have, with a number that differs in each occurrence.

    One that never repeats needs a call number too, or it may be the record's own number.
    """
    for tag in sorted(fields, key=lambda each: -len(fields[each])):
        if (tag >= "850" and tag not in ("856", "880", "887")) and 2 * len(fields[tag]) >= records:
            roles = {each.role for each in _guess(tag, fields[tag])}
            is_plausible = "call_number" in roles or (
                len(fields[tag]) > 1.1 * records and len(roles) > 1
            )
            if "inventory" in roles and is_plausible:
                return tag
    return ""


def _guess(tag: str, fields: Sequence[Field]) -> list[ItemSubfield]:
    values = defaultdict(list)
    for field in fields:
        for code in dict.fromkeys(
            code for code, text in field.subfields if code.isalnum() and text.strip()
        ):
            values[code].append(field.first(code))
    guessed: dict[str, str] = {}
    for code, texts in values.items():
        role = _role_of(texts, len(fields))
        role = "barcode" if role == "inventory" and role in guessed.values() else role
        guessed[code] = "" if role in guessed.values() else role
    return [
        ItemSubfield(
            f"{tag} ${code}",
            role,
            [each[:60] for each in islice(dict.fromkeys(values[code]), _EXAMPLES)],
        )
        for code, role in guessed.items()
    ]


def _role_of(texts: list[str], occurrences: int) -> str:
    """Only what its values show. A location or a note cannot be told from a donor's name."""
    values = ColumnValues(texts)
    if values.share(iso_date) > 0.8:
        return "acquired_on"
    if values.are_call_numbers and values.share(lambda text: " " in text) > 0.5:
        return "call_number"
    is_unique = len(set(texts)) >= 0.95 * len(texts) and len(texts) >= 0.8 * occurrences
    if is_unique and values.share(_NUMBER.fullmatch) > 0.9:
        return "inventory"
    if values.share(_PRICE.fullmatch) > 0.8:
        return "price"
    return "status" if values.share(lambda text: len(text) > 2 and status_named(text)) > 0.7 else ""


class _WithItems(Source):
    """Each mapped field gives way to the format's own item field, which keeps all its subfields."""

    def __init__(self, source: Source, format_: Format, tag: str, roles: Mapping[str, str]) -> None:
        super().__init__()
        self.problems, self.item_subfields = source.problems, source.item_subfields
        self.field_table = source.field_table
        self.container, self.encoding, self.syntax = (
            source.container,
            source.encoding,
            source.syntax,
        )
        self._source, self._format, self._roles = source, format_, roles
        columns = {role: "".join(c for c in roles if roles[c] == role) for role in _COLUMNS}
        statuses = {code: dict[str, str]() for code in columns.pop("status")}
        columns = {role: codes for role, codes in columns.items() if codes}
        self._layout = Layout(tag, columns, "".join(roles), statuses=statuses)

    def entries(self) -> Iterator[Entry]:
        has_people = not PERSON_ROLES.keys().isdisjoint(self._roles.values())
        for entry in self._source.entries():
            record = entry.record and self._converted(entry.record)
            yield replace(entry, record=record, raw=b"" if has_people else entry.raw)

    def _converted(self, record: Record) -> Record:
        format_, tag = format_of(record, self._format), self._layout.tag
        if not (items := format_.to_editable(record).all(tag)):
            return record
        copies = [self._copy(each) for each in items if self._layout.holds_item(each)]
        rest = record.with_fields(each for each in record.fields if each.tag != tag)
        return with_fields_in_order(
            rest, format_.write_foreign_copies(copies, library_code="", material="")
        )

    def _copy(self, field: Field) -> Copy:
        is_lent = any(
            self._roles.get(code) == "borrower" and text.strip() for code, text in field.subfields
        )
        kept = (each for each in field.subfields if self._roles.get(each[0]) not in PERSON_ROLES)
        copy = self._layout.read(Field.marc(field.tag, "  ", kept))
        others = [f"{code[:3]} ${code[3:]} {text}" for code, text in copy.extra if text.strip()]
        return replace(
            copy,
            inventory=copy.inventory or copy.barcode,
            status=Status.ON_LOAN if is_lent and copy.status not in GONE else copy.status,
            private_note=" ; ".join(filter(None, [copy.private_note, *others])),
            extra=(),
        )
