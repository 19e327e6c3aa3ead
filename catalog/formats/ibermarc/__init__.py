"""IBERMARC for monographs, as Spain's manual of 1976 defines it."""

from collections.abc import Sequence
from datetime import datetime

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.ibermarc import crosswalk, detection, rules
from catalog.formats.ibermarc.editing import EDITING
from catalog.formats.ibermarc.from_marc import from_marc
from catalog.formats.marc21 import copies as koha_items
from catalog.formats.marc21 import privacy
from catalog.formats.marc21.kinds import other_kind
from catalog.formats.worksheets.validation import check_against_definition
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record


class Ibermarc(Format):
    code = "ibermarc"
    name = "IBERMARC"
    syntax = "marc"
    editing = EDITING
    expects_control_number = True
    title_tag = "245"
    changed_at_tag = "005"

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return detection.likelihood(sample)

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return crosswalk.to_marc(record, self.definition.codes["languages"])

    def from_marc(self, marc: Record) -> Record:
        """A MARC 21 record in IBERMARC, without its copies or its private notes."""
        return from_marc(marc)

    def check(self, record: Record) -> list[Problem]:
        # The rules already refuse a record without a title.
        needs = {tag: need for tag, need in self.needs(record).items() if tag != "245"}
        return [
            *rules.check_rules(record, self.definition),
            *check_against_definition(record, self.definition, needs),
        ]

    def control_number(self, record: Record) -> str:
        return record.value("001").strip()

    def other_kind(self, record: Record) -> Problem | None:
        return other_kind(record)

    def starts_published(self, record: Record) -> bool:
        return record.leader[5:6] != "d"

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        """A new record's 008 starts with the day of its entry."""
        today = now.strftime("%y%m%d")
        return record.with_fields(
            Field(tag, today + value[6:] if is_new and tag == "008" else value)
            for tag, value in record.fields
        )

    def is_private(self, tag: str) -> bool:
        return super().is_private(tag) or privacy.is_private_tag(tag)

    def public_part(self, record: Record) -> Record:
        """Fields that a library has borrowed from MARC 21 are as private here as there."""
        return privacy.public_part(super().public_part(record))

    # The manual describes no copies, so they travel in Koha's 952.

    def is_copy_field(self, field: Field) -> bool:
        return field.tag == koha_items.TAG

    def read_copies(self, record: Record) -> list[Copy]:
        return [koha_items.read_copy(field) for field in record.all(koha_items.TAG)]

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return koha_items.write_copies(copies)


FORMAT = Ibermarc()
