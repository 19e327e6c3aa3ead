"""MARC 21 kept in an ISIS base: what Catalis and ABCD share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.definition import Definition
from catalog.formats.marc21 import FORMAT as MARC21
from catalog.formats.marc21 import copies as koha_items
from catalog.formats.marc21.copy_layouts import Layout, layout_holding
from catalog.formats.marc21.isis_cleanup import best_008, cleaned
from catalog.formats.marc21.isis_fields import Pair, as_isis, as_marc, with_edits
from catalog.formats.marc21.materials import BLANK_LEADER
from catalog.formats.marc21.privacy import public_field
from catalog.records.copy import Copy
from catalog.records.crosswalked import Crosswalked
from catalog.records.links import Link, Linked
from catalog.records.problems import Problem
from catalog.records.record import Field, Record, Syntax

_KEPT_POSITIONS = (5, 6, 7, 8, 9, 17, 18, 19)
_TYPE_AND_LEVEL = {6, 7}


class MarcInIsis(Format):
    """Records stay as ISIS had them; MARC 21's definition describes their editable shape."""

    syntax = "isis"
    variant_of = "marc21"
    editing = MARC21.editing

    leader_base: int  # leader/06 is kept in the tag `leader_base + 6`
    leader_positions: Mapping[str, int]  # every tag from which a position is read
    fixed_data_tags: tuple[str, ...] = ("008",)
    item_layouts: tuple[Layout, ...]  # the first is the default

    @cached_property
    def definition(self) -> Definition:
        return MARC21.definition

    def likelihood(self, sample: Sequence[Record], field_table: Sequence[TableField]) -> float:
        return sum(map(self._resemblance, sample)) / len(sample) if sample else 0.0

    def to_marc(self, record: Record, linked: Sequence[Linked] = ()) -> Crosswalked:
        marc = self.to_editable(record)
        fields = (field for field in marc.fields if not self.is_copy_field(field))
        return Crosswalked(cleaned(marc.with_fields(fields), self.definition))

    def from_marc(self, marc: Record) -> Record:
        return self.from_editable(marc, Record())

    def check(self, record: Record) -> list[Problem]:
        return MARC21.check(self.to_editable(record))

    def worksheet_for(self, record: Record) -> str:
        return MARC21.worksheet_for(self.to_editable(record))

    def fixed_field_kind(self, record: Record, field: Field) -> str:
        return MARC21.fixed_field_kind(self.to_editable(record), field)

    def control_number(self, record: Record) -> str:
        return MARC21.control_number(record)

    def other_kind(self, record: Record) -> Problem | None:
        return MARC21.other_kind(Record([], self._leader(record)))

    def starts_published(self, record: Record) -> bool:
        return MARC21.starts_published(Record(record.fields, self._leader(record)))

    def stamp(
        self, record: Record, *, control_number: str, agency: str, now: datetime, is_new: bool
    ) -> Record:
        """Returns the shape that it is given, stored or editable."""
        stamped = MARC21.stamp(
            self.to_editable(record),
            control_number=control_number,
            agency=agency,
            now=now,
            is_new=is_new,
        )
        return stamped if record.leader else self.from_editable(stamped, record)

    def links(self, record: Record) -> list[Link]:
        return MARC21.links(self.to_editable(record))

    def is_plausible_link(self, record: Record, link: Link, target: Record) -> bool:
        return MARC21.is_plausible_link(record, link, self.to_editable(target))

    # Editing

    @property
    def editable_syntax(self) -> Syntax:
        return "marc"

    def to_editable(self, record: Record) -> Record:
        """MARC-shaped, with a leader and with private and unknown fields."""
        if record.leader:
            return record
        fields = [shown for _, shown in self._pairs(record) if shown]
        return Record(fields, self._leader(record), record.mfn)

    def from_editable(self, edited: Record, original: Record) -> Record:
        """Untouched fields, and those that the editor never saw, come back as they were stored.

        With an empty `original`, this lays out any MARC record for ISIS.
        """
        fields = with_edits(self._pairs(original), edited.fields, as_isis)
        return self._with_leader(Record(fields, "", original.mfn), edited.leader, original)

    # Privacy

    def is_private(self, tag: str) -> bool:
        return super().is_private(tag) or MARC21.is_private(tag)

    def public_part(self, record: Record) -> Record:
        kept = []
        for field in record.fields:
            if self._position(field) or self._is_fixed_data(field):
                kept.append(field)
            elif not self.is_private(field.tag):
                marc = field if record.leader else as_marc(field)
                if marc and (shown := public_field(marc)):
                    kept.append(
                        field if shown == marc else shown if record.leader else as_isis(shown)
                    )
        return record.with_fields(kept)

    # Copies

    def is_copy_field(self, field: Field) -> bool:
        return field.tag == koha_items.TAG or self._layout_of(field) is not None

    def read_copies(self, record: Record) -> list[Copy]:
        marc = self.to_editable(record)
        copies = koha_items.read_copies(marc) if marc.first(koha_items.TAG) else []
        converted = {copy.inventory: at for at, copy in enumerate(copies)}
        for field in marc.fields:
            if layout := self._layout_of(field):
                copy = layout.read(field)
                if (at := converted.pop(copy.inventory, None)) is None:
                    copies.append(copy)
                else:  # the same item, which also has a 952
                    copies[at] = replace(copies[at], extra=copies[at].extra + copy.extra)
        return copies

    def write_copies(self, copies: Sequence[Copy]) -> list[Field]:
        """All in one layout: the one that they came from, as far as their `extra` tells."""
        sources = {code[:-1] for copy in copies for code, _ in copy.extra}
        if "" in sources or any(copy.barcode for copy in copies):
            return [as_isis(field) for field in koha_items.write_copies(copies)]
        layout = next(
            (each for each in self.item_layouts if each.tag in sources), self.item_layouts[0]
        )
        return [as_isis(layout.write(copy)) for copy in copies]

    def _layout_of(self, field: Field) -> Layout | None:
        return layout_holding(field, self.item_layouts)

    # The leader and 008

    def _position(self, field: Field) -> int | None:
        """A longer value under one of the leader's tags is an ordinary local field."""
        return self.leader_positions.get(field.tag) if len(field.value) <= 1 else None

    def _is_fixed_data(self, field: Field) -> bool:
        return field.tag in self.fixed_data_tags and "^" not in field.value

    def _leader(self, record: Record) -> str:
        if record.leader:
            return record.leader
        leader = list(BLANK_LEADER)
        for field in reversed(record.fields):
            if (position := self._position(field)) in _KEPT_POSITIONS:
                value = field.value.replace("#", " ") or " "
                leader[position] = value.lower()[0] if position < 17 else value
        return "".join(leader)

    def _with_leader(self, record: Record, leader: str, original: Record) -> Record:
        before = self._leader(original)
        for position in _KEPT_POSITIONS:
            value = leader[position : position + 1]
            if not value or (original.fields and value == before[position]):
                continue
            value = value.replace(" ", "#")
            held = [at for at, each in enumerate(record.fields) if self._position(each) == position]
            for at in held:
                record.fields[at] = Field(record.fields[at].tag, value)
            if not held:
                added = Field(str(self.leader_base + position), value)
                record = with_fields_in_order(record, [added])
        return record

    def _pairs(self, record: Record) -> list[Pair]:
        """The editor sees one 008, the soundest on offer, and no leader or empty fields."""
        pairs: list[Pair] = []
        candidates = []
        for field in record.fields:
            if self._position(field):
                pairs.append((field, None))
            elif self._is_fixed_data(field):
                candidates.append(field)
                pairs.append((field, None))
            else:
                pairs.append((field, as_marc(field)))
        if candidates:
            candidates.sort(key=lambda field: self.fixed_data_tags.index(field.tag))
            shown = Field("008", best_008([each.value.replace("#", " ") for each in candidates]))
            at = pairs.index((candidates[0], None))
            if candidates[0].tag == "008":
                pairs[at] = (candidates[0], shown)
            else:
                pairs.insert(at, (None, shown))
        return pairs

    def _resemblance(self, record: Record) -> float:
        if record.leader or "^" not in record.value("245")[:4]:
            return 0.0
        if {self._position(field) for field in record.fields} >= _TYPE_AND_LEVEL:
            return 1.0
        return 0.5
