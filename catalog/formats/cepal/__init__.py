"""CEPAL, the format of the UN's Economic Commission for Latin America, and ABCD's variant."""

from collections.abc import Sequence

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.cepal import crosswalk, detection, rules
from catalog.formats.cepal.copies import is_copy_field, read_copies, write_copies
from catalog.formats.cepal.editing import EDITING
from catalog.formats.cepal.from_marc import from_marc
from catalog.formats.cepal.levels import ANALYTIC, MONOGRAPH, containing_blocks, described_block
from catalog.formats.common.isis_values import Occurrences
from catalog.formats.definition import Technique
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record


class Cepal(Format):
    code = "cepal"
    name = "CEPAL"
    syntax = "isis"
    editing = EDITING

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return detection.likelihood(sample, field_table)

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return crosswalk.to_marc(record)

    def from_marc(self, marc: Record) -> Record | None:
        return from_marc(marc)

    def check(self, record: Record) -> list[Problem]:
        return [*rules.check_rules(record), *super().check(record)]

    def worksheet_for(self, record: Record) -> str:
        found = Occurrences(record)
        block = described_block(found)
        if block is MONOGRAPH and ("050" in found or "051" in found):
            return "tesis"
        wholes = containing_blocks(found, block) if block in (ANALYTIC, MONOGRAPH) else []
        level = "".join(each.letter for each in (block, *wholes))
        return level if level in self.definition.worksheets else "total"

    def control_number(self, record: Record) -> str:
        return crosswalk.control_number(record)

    def techniques(self, record: Record, field: Field) -> Sequence[Technique]:
        usual = super().techniques(record, field)
        # Some bases put one descriptor in each occurrence, without brackets.
        is_bare = usual == ("brackets",) and field.tag != "068" and "<" not in field.value
        return ("whole",) if is_bare else usual

    def is_copy_field(self, field: Field) -> bool:
        return is_copy_field(field)

    def read_copies(self, record: Record) -> list[Copy]:
        return read_copies(record)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return write_copies(copies)


FORMAT = Cepal()
