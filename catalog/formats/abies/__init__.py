"""Abies has no tags of its own, so its records are kept in MARC 21, apart from other systems'."""

from collections.abc import Sequence
from functools import cached_property

from catalog.files.source import TableField
from catalog.formats.definition import Definition
from catalog.formats.marc21 import FORMAT as MARC21
from catalog.formats.marc21 import Marc21
from catalog.records.record import Record


class Abies(Marc21):
    code = "abies"
    name = "Abies"
    mixes_with = ()
    is_offered = names_libraries = False

    @cached_property
    def definition(self) -> Definition:
        return MARC21.definition

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        """The kind of file tells it, not the records."""
        return 0


FORMAT = Abies()
