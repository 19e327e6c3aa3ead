"""MARC 21 bibliographic, with Koha's local fields."""

from collections.abc import Collection, Sequence
from datetime import datetime
from functools import cached_property

from catalog.files.marc.unimarc import is_unimarc
from catalog.files.source import TableField
from catalog.formats.base import LONGEST_LIBRARY_CODE, Format
from catalog.formats.marc21 import copies as koha_items
from catalog.formats.marc21 import detection, kinds, links, materials, privacy, stamping
from catalog.formats.marc21.editing import EDITING
from catalog.formats.marc21.rules import Rules
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record


def _branch(item: Field) -> str:
    return item.first("a").upper()[:LONGEST_LIBRARY_CODE]


class Marc21(Format):
    code = "marc21"
    name = "MARC 21"
    syntax = "marc"
    editing = EDITING
    expects_control_number = True
    title_tag = "245"
    changed_at_tag = "005"
    names_libraries = True
    mixes_with: tuple[str, ...] = ("unimarc",)

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return detection.likelihood(sample)

    def claims(self, record: Record) -> bool:
        return bool(record.first("245") or (kinds.other_kind(record) and not is_unimarc(record)))

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return Crosswalked(record)

    def from_marc(self, marc: Record) -> Record:
        return marc

    def check(self, record: Record) -> list[Problem]:
        return self._rules.check(record)

    def worksheet_for(self, record: Record) -> str:
        return materials.worksheet_for(record)

    def fixed_field_kind(self, record: Record, field: Field) -> str:
        return materials.fixed_field_kind(record, field)

    def control_number(self, record: Record) -> str:
        return record.value("001").strip()

    def other_kind(self, record: Record) -> Problem | None:
        return kinds.other_kind(record)

    def starts_published(self, record: Record) -> bool:
        return not kinds.is_suppressed(record)

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        return stamping.stamp(
            record, control_number=control_number, agency=agency, now=now, is_new=is_new
        )

    def is_private(self, tag: str) -> bool:
        return privacy.is_private_tag(tag)

    def public_part(self, record: Record) -> Record:
        return privacy.public_part(record)

    def is_copy_field(self, field: Field) -> bool:
        return field.tag == koha_items.TAG

    def read_copies(self, record: Record) -> list[Copy]:
        return koha_items.read_copies(record)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return koha_items.write_copies(copies)

    def write_foreign_copies(
        self, copies: Sequence[Copy], *, library_code: str, material: str
    ) -> list[Field]:
        item_type = koha_items.ITEM_TYPES.get(material, "BK")
        return koha_items.write_copies(copies, branch=library_code, item_type=item_type)

    def library_codes(self, record: Record) -> list[str]:
        return list(dict.fromkeys(filter(None, map(_branch, record.all(koha_items.TAG)))))

    def share_of(self, record: Record, library_codes: Collection[str]) -> Record:
        # An item with no branch goes with the record's first.
        usual = next(iter(self.library_codes(record)), "")
        return record.with_fields(
            field
            for field in record.fields
            if field.tag != koha_items.TAG or (_branch(field) or usual) in library_codes
        )

    def links(self, record: Record) -> list[Link]:
        return links.links(record)

    def is_plausible_link(self, record: Record, link: Link, target: Record) -> bool:
        return links.is_plausible_link(link, target)

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self.definition)


FORMAT = Marc21()
