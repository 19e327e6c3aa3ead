"""DOCPAL, CELADE's sheet for the analytic description of documents on population (1976)."""

from collections.abc import Mapping, Sequence

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.definition import Need
from catalog.formats.docpal import copies as local_items
from catalog.formats.docpal import crosswalk, detection, links, needs, rules
from catalog.formats.docpal.editing import EDITING
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record

_WITHHELD = ("CONFID", "INTERN")


class Docpal(Format):
    code = "docpal"
    name = "DOCPAL"
    syntax = "isis"
    editing = EDITING
    repeat_separator = "#"

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return detection.likelihood(sample)

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return crosswalk.to_marc(record, linked, self.definition)

    def check(self, record: Record) -> list[Problem]:
        return rules.check(record, self.definition)

    def needs(self, record: Record) -> Mapping[str, Need]:
        return needs.needs(record)

    def control_number(self, record: Record) -> str:
        return links.control_number(record)

    def starts_published(self, record: Record) -> bool:
        distribution = " ".join(record.texts("060")).upper()
        return not any(code in distribution for code in _WITHHELD)

    def is_copy_field(self, field: Field) -> bool:
        return local_items.is_copy_field(field)

    def read_copies(self, record: Record) -> list[Copy]:
        return local_items.read_copies(record)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return local_items.write_copies(copies)

    def links(self, record: Record) -> list[Link]:
        return links.links(record)


FORMAT = Docpal()
