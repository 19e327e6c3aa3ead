"""Any other ISIS base: kept whole, and described through a mapping of its tags."""

from collections.abc import Sequence
from functools import cached_property

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.definition import Definition
from catalog.formats.isis import copies as copy_fields
from catalog.formats.isis.crosswalk import Crosswalk
from catalog.formats.isis.mapping import ROLES, Pick, TagMapping, Visibility
from catalog.formats.isis.suggestion import suggest_mapping
from catalog.formats.isis.survey import sample_values
from catalog.formats.isis.worksheet import build_definition
from catalog.formats.worksheets.editing import Editing
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Linked
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record

__all__ = [
    "FORMAT",
    "ROLES",
    "Pick",
    "TagMapping",
    "mapped_format",
    "sample_values",
    "suggest_mapping",
]


class MappedIsis(Format):
    code = "isis"
    needs_mapping = True
    syntax = "isis"

    def __init__(self, mapping: TagMapping, name: str) -> None:
        self.mapping = mapping
        self.name = name
        self._crosswalk = Crosswalk(mapping)
        self._visibility = Visibility(mapping)
        self._copy_tags = copy_fields.copy_tags(mapping)
        if pick := next(iter(mapping.picks("inventory")), None):
            inventory = (pick.tag, next(iter(pick.codes), ""))
            self.editing = Editing(inventory=inventory, identifying_tags=frozenset({pick.tag}))

    @cached_property
    def definition(self) -> Definition:
        return build_definition(self.mapping, self.name, self._copy_tags)

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return 0

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return self._crosswalk(record)

    def check(self, record: Record) -> list[Problem]:
        # Repeatability may come from a sample alone, so the definition's rules would mislead.
        titles = self.mapping.picks("title")
        if not titles or any(record.text(pick.tag, *pick.codes) for pick in titles):
            return []
        message = gettext_noop("The record has no title.")
        return [Problem("missing-title", message, tag=titles[0].tag, blocking=True)]

    def public_part(self, record: Record) -> Record:
        # Unlike the default, this also hides subfields that the definition has never seen.
        parts = (self._visibility.part(field, shown=True) for field in record.fields)
        return record.with_fields(part for part in parts if part)

    def is_copy_field(self, field: Field) -> bool:
        return field.tag in self._copy_tags

    def read_copies(self, record: Record) -> list[Copy]:
        return copy_fields.read_copies(record, self.mapping)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return copy_fields.write_copies(copies, self.mapping)


def mapped_format(mapping: TagMapping, name: str) -> Format:
    return MappedIsis(mapping, name)


FORMAT = mapped_format(TagMapping(), "CDS/ISIS")
