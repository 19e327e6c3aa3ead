"""BIBUN, the common format of Argentina's university libraries: serials, books and copies."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cached_property

from catalog.files.source import TableField
from catalog.formats.base import LONGEST_LIBRARY_CODE, Format
from catalog.formats.bibun import copies as copy_fields
from catalog.formats.bibun import crosswalk, detection, privacy, rules
from catalog.formats.bibun import links as relations
from catalog.formats.bibun.container import in_isis_shape, in_stored_shape, isis_field, isis_tag
from catalog.formats.bibun.editing import EDITING
from catalog.formats.bibun.from_marc import from_marc
from catalog.formats.bibun.reading import access_number, is_child, is_serial
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.definition import Need, Technique
from catalog.formats.worksheets.validation import check_against_definition
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked, LinkKind
from catalog.records.problems import Problem
from catalog.records.record import Field, Record

_LIBRARY_CODE = re.compile("[A-Z]{2,3}")


def library_code(record: Record) -> str:
    """The code of the library that holds the document (76), without any words after it."""
    return next(iter(in_isis_shape(record).text("076").upper().split()), "")


class Bibun(Format):
    code = "bibun"
    name = "BIBUN"
    syntax = "isis"
    editing = EDITING
    names_libraries = True

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return detection.likelihood(sample)

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        record = in_isis_shape(record)
        if parent := next((each for each in linked if each.link.kind == LinkKind.OWNER), None):
            inherited = in_isis_shape(self.public_part(parent.record))
            record = crosswalk.with_inherited(record, inherited)
        return crosswalk.to_marc(record, self.definition)

    def from_marc(self, marc: Record) -> Record | None:
        return from_marc(marc)

    def check(self, record: Record) -> list[Problem]:
        record = in_isis_shape(record)
        # Which title is essential depends on the record, so the rules look for it.
        problems = check_against_definition(record, self.definition, needs={})
        return [*rules.own_problems(record, self.definition), *problems]

    def needs(self, record: Record) -> Mapping[str, Need]:
        return self._needs_by_worksheet[self.worksheet_for(record)]

    def worksheet_for(self, record: Record) -> str:
        record = in_isis_shape(record)
        if is_child(record):
            return "EJEMPLAR"
        return "BIREV" if is_serial(record) else "LIBROS"

    def control_number(self, record: Record) -> str:
        number = record.first("931") or record.first("001")
        return access_number(isis_field(number).text) if number else ""

    def techniques(self, record: Record, field: Field) -> Sequence[Technique]:
        return super().techniques(record, isis_field(field))

    def to_editable(self, record: Record) -> Record:
        return in_isis_shape(record)

    def from_editable(self, edited: Record, original: Record) -> Record:
        return in_stored_shape(edited, original)

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        """A new record's control code (98) is its library's code and then its access number."""
        library, number = library_code(record), record.text("001") or control_number
        if not is_new or record.text("098") or not _LIBRARY_CODE.fullmatch(library):
            return record
        return with_fields_in_order(record, [Field("098", library + number)])

    def is_private(self, tag: str) -> bool:
        return super().is_private(isis_tag(tag))

    def public_part(self, record: Record) -> Record:
        in_serial = record.first("083") is not None and is_serial(in_isis_shape(record))
        kept = (
            privacy.without_credentials(field)
            for field in record.fields
            if not privacy.is_acquisition(field, in_serial)
        )
        return super().public_part(record.with_fields(kept))

    def is_copy_field(self, field: Field) -> bool:
        return field.tag == "077"

    def read_copies(self, record: Record) -> list[Copy]:
        return copy_fields.read_copies(record)

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        return copy_fields.write_copies(copies)

    def library_codes(self, record: Record) -> list[str]:
        return [code[:LONGEST_LIBRARY_CODE]] if (code := library_code(record)) else []

    def links(self, record: Record) -> list[Link]:
        return relations.links(in_isis_shape(record))

    def is_plausible_link(self, record: Record, link: Link, target: Record) -> bool:
        return relations.is_plausible(in_isis_shape(record), link, in_isis_shape(target))

    @cached_property
    def _needs_by_worksheet(self) -> dict[str, dict[str, Need]]:
        optional: dict[str, Need] = dict.fromkeys(self.definition.fields, "if_needed")
        return {
            code: optional | {tag: self.definition.fields[tag].need for tag in worksheet.tags}
            for code, worksheet in self.definition.worksheets.items()
        }


FORMAT = Bibun()
