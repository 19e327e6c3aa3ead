"""Aguapey, the ISIS program of Argentina's Biblioteca Nacional de Maestros."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from catalog.files.source import TableField
from catalog.formats.aguapey import stored_fields
from catalog.formats.aguapey.crosswalk import from_marc, to_marc
from catalog.formats.aguapey.editing import EDITING
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.marc21.copy_layouts import LAYOUTS
from catalog.formats.marc21.links import is_one_of
from catalog.formats.marc21.privacy import public_field
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked, LinkKind
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record, Syntax

_ITEMS = LAYOUTS["aguapey"]
_NO_TITLE = Problem(
    "no-title", gettext_noop("The record has no title proper in 245 $a."), tag="245", blocking=True
)


class Aguapey(Format):
    """It has MARC 21's tags, but its leader is 002, its 008 is 018, and 008 names a language."""

    code = "aguapey"
    name = "Aguapey"
    syntax = "isis"
    editing = EDITING
    title_tag = "245"
    changed_at_tag = "005"

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        """A base also has the blank records that a cancelled worksheet leaves."""
        titled = [each for each in sample if each.first("245", "249")]
        return sum(map(stored_fields.resemblance, titled)) / len(titled) if titled else 0

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        return to_marc(record, linked)

    def from_marc(self, marc: Record) -> Record:
        return self.from_editable(from_marc(marc, self.definition), Record())

    def check(self, record: Record) -> list[Problem]:
        shown = self.to_editable(record)
        problems = [each for each in super().check(shown) if each.code != "missing-field"]
        return problems if shown.text("245", "a") or shown.first("249") else [_NO_TITLE, *problems]

    def worksheet_for(self, record: Record) -> str:
        number = stored_fields.worksheet_number(record)
        sheets = self.definition.worksheets.values()
        return next((each.code for each in sheets if each.presets.get("902") == number), "book")

    def control_number(self, record: Record) -> str:
        """A master's record goes by its MFN, which is what analytics name."""
        return "" if record.mfn else record.value("001").strip()

    @property
    def editable_syntax(self) -> Syntax:
        return "marc"

    def to_editable(self, record: Record) -> Record:
        return stored_fields.to_editable(record)

    def from_editable(self, edited: Record, original: Record) -> Record:
        return stored_fields.from_editable(edited, original)

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        own = record.value("001").strip()
        number = control_number if is_new and control_number else own or control_number
        added = [Field("001", number), Field("005", now.strftime("%Y%m%d%H%M%S.0"))]
        rest = record.with_fields(each for each in record.fields if each.tag not in ("001", "005"))
        return with_fields_in_order(rest, [each for each in added if each.value])

    def is_private(self, tag: str) -> bool:
        return tag not in stored_fields.HIDDEN_TAGS and super().is_private(tag)

    def public_part(self, record: Record) -> Record:
        kept = []
        for field in super().public_part(record).fields:
            shown = stored_fields.as_shown(field) if field.tag == "856" else None
            public = shown and public_field(shown)  # without the password in an address
            kept += (
                [field] if shown == public else [stored_fields.as_stored(public)] if public else []
            )
        return record.with_fields(kept)

    def is_copy_field(self, field: Field) -> bool:
        return _ITEMS.holds_item(field)

    def read_copies(self, record: Record) -> list[Copy]:
        items = (stored_fields.as_shown(each) for each in record.fields if self.is_copy_field(each))
        return [_ITEMS.read(each) for each in items if each]

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        written = map(_ITEMS.write, copies)
        # A copy of which nothing is known is still a field, with Aguapey's usual word on lending.
        usual = Field(_ITEMS.tag, "^dDisponible para el préstamo")
        return [stored_fields.as_stored(each) if each.is_marc_data else usual for each in written]

    def links(self, record: Record) -> list[Link]:
        """Some versions keep the worksheet's number in 901, so only an analytic's is a link."""
        mfn = record.value("901").strip().lstrip("0")
        if stored_fields.worksheet_number(record) != stored_fields.ANALYTIC or not mfn.isdecimal():
            return []
        title = record.text("773", "t").partition(" / ")[0]
        return [Link(LinkKind.HOST, "mfn", mfn, "901", title)]

    def renumbered(self, record: Record, mfns: Mapping[str, str]) -> Record:
        keys = [each.key for each in self.links(record) if each.key in mfns]
        fields = (
            Field("901", mfns[keys[0]]) if keys and each.tag == "901" else each
            for each in record.fields
        )
        return record.with_fields(each for each in fields if each.value or each.tag != "901")

    def is_plausible_link(self, record: Record, link: Link, target: Record) -> bool:
        titles = (" ".join(each.all(*"abnp")) for each in target.all("245", "246"))
        is_whole = stored_fields.worksheet_number(target) != stored_fields.ANALYTIC
        return is_whole and is_one_of(link.label, titles)


FORMAT = Aguapey()
