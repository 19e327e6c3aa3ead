"""UNIMARC bibliographic, as PMB, Koha and the national libraries that use it export it."""

from collections.abc import Sequence
from datetime import datetime

from catalog.files.marc.unimarc import is_unimarc
from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.marc21 import kinds
from catalog.formats.unimarc import coded_data, items, links
from catalog.formats.unimarc.crosswalk import to_marc
from catalog.formats.unimarc.editing import EDITING
from catalog.formats.unimarc.from_marc import from_marc
from catalog.formats.unimarc.rules import check_rules
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record


class Unimarc(Format):
    code = "unimarc"
    name = "UNIMARC"
    syntax = "marc"
    editing = EDITING
    expects_control_number = True
    title_tag = "200"
    changed_at_tag = "005"
    mixes_with = ("marc21",)

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        """A MARC 21 record among them is no sign against it, as long as they are the most."""
        share = sum(map(is_unimarc, sample)) / len(sample) if sample else 0
        return 0.95 if share > 0.5 else 0

    def claims(self, record: Record) -> bool:
        return is_unimarc(record)

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return to_marc(record, self.definition.codes["relators"])

    def from_marc(self, marc: Record) -> Record:
        return from_marc(marc, self.definition.codes["relators"])

    def check(self, record: Record) -> list[Problem]:
        return [*check_rules(record, self.definition), *super().check(record)]

    def worksheet_for(self, record: Record) -> str:
        by_level = {"a": "analytic", "s": "serial", "i": "serial"}.get(record.leader[7:8])
        return by_level or ("book" if record.leader[6:7] in "ab" else "audiovisual")

    def control_number(self, record: Record) -> str:
        return record.value("001").strip()

    def other_kind(self, record: Record) -> Problem | None:
        if record.leader[6:7] not in ("x", "y", "z"):
            return None
        heading = next((each.text for each in record.fields if each.tag[0] == "2"), "")
        return kinds.authority_record(heading or record.value("001"))

    def starts_published(self, record: Record) -> bool:
        return not kinds.is_suppressed(record)

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        return coded_data.stamp(record, control_number, agency, now, is_new=is_new)

    def for_export(self, record: Record) -> Record:
        return coded_data.declaring_unicode(record)

    def is_private(self, tag: str) -> bool:
        """Systems put their own fields among the standard ones, with tags such as 009 and 818."""
        defined = self.definition.fields.get(tag)
        return defined is None or defined.private

    def public_part(self, record: Record) -> Record:
        """955 is a local tag. Only in a serial is it known to have the holdings."""
        public = super().public_part(record)
        is_serial = record.leader[7:8] in ("s", "i")
        return public.with_fields(each for each in public.fields if is_serial or each.tag != "955")

    def is_copy_field(self, field: Field) -> bool:
        return items.is_copy_field(field)

    def read_copies(self, record: Record) -> list[Copy]:
        return items.read_copies(record)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return items.write_copies(copies)

    def write_foreign_copies(
        self, copies: Sequence[Copy], *, library_code: str, material: str
    ) -> list[Field]:
        return items.write_copies(copies, library_code)

    def links(self, record: Record) -> list[Link]:
        return links.links(record)

    def is_plausible_link(self, record: Record, link: Link, target: Record) -> bool:
        return links.is_plausible_link(link, target)


FORMAT = Unimarc()
