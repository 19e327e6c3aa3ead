"""Knows a file of records for Fichero's own export, by exporting the stored record again."""

from collections import Counter
from dataclasses import replace

from catalog.exporting import conversions
from catalog.files.encodings.charsets import IBERMARC
from catalog.files.iso2709.writers import IsisIsoWriter
from catalog.files.writers import make_writer
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import lift_copies
from catalog.formats.spreadsheet.inventory_rows import book_cells
from catalog.importing.merging import Merged, as_edited, copies_problem, edited
from catalog.importing.merging_copies import merge_copies, number_of
from catalog.models import CatalogRecord, Import
from catalog.models.formats import Formats
from catalog.models.items import COPY_COLUMNS
from catalog.records.copy import Copy
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Field, Record
from catalog.records.text import words
from catalog.storage.creation import NewRecord
from catalog.storage.derivation import derive
from catalog.storage.state import RecordState

_ALIKE = 0.7
_PARTLY_APPLIED = Problem(
    "partly-applied",
    gettext_noop(
        "This is an export of a record that is kept in another format, and it has changes that "
        "cannot be carried over. Make them in the editor."
    ),
)


class OwnExports:
    def __init__(self, job: Import, format_: Format) -> None:
        self.job, self.format, self.formats = job, format_, Formats()

    def is_in_its_format(self, row: CatalogRecord) -> bool:
        return (row.format, row.local_format_id) == (self.format.code, self.job.local_format_id)

    def likeness(self, arrival: NewRecord, row: CatalogRecord) -> float:
        """For a record in another format. Zero unless the arrival is nearly its export."""
        ours = _word_counts(arrival.state.content)
        shares = []
        for each in self._exports_of(row):
            theirs = _word_counts(lift_copies(self.format, each).content)
            shares.append((ours & theirs).total() / max((ours | theirs).total(), 1))
        best = max(shares)
        # Another system's record of the same book has its own number.
        number = arrival.state.control_number
        is_numbered_alike = not number or any(
            number == self.format.control_number(each) for each in self._exports_of(row)
        )
        return 4 + best if best >= _ALIKE and is_numbered_alike else 0

    def is_unchanged(self, record: Record, row: CatalogRecord) -> bool:
        return any(self._are_same(record, each) for each in self._exports_of(row))

    def merge(self, arrival: NewRecord, row: CatalogRecord) -> Merged:
        """The changes made in the export of a record in another format, as far as they carry."""
        state, own_format = RecordState.of(row), row.cataloguing_format(self.formats)
        exports = [lift_copies(self.format, each) for each in self._exports_of(row)]
        content, copies, _ = max(
            exports,
            key=lambda each: len(set(each.content.fields) & set(arrival.state.content.fields)),
        )
        was = book_cells(derive(self.format, content, copies).description)
        cells = {
            role: cell
            for role, cell in book_cells(arrival.derived.description).items()
            if cell != was[role] and self._fits_the_encoding(was[role], cell)
        }
        changed, problems = edited(row, own_format, cells)
        if not cells and not self._are_same(arrival.state.content, content):
            problems.append(_PARTLY_APPLIED)

        # The export gives a number to a copy that has none, so they are paired as exported.
        originals = dict(zip(map(id, copies), state.copies, strict=False))

        def update(exported: Copy, arriving: Copy) -> Copy:
            differing = {
                n: getattr(arriving, n)
                for n in COPY_COLUMNS
                if getattr(arriving, n) != getattr(exported, n)
            }
            return replace(originals.get(id(exported), exported), **differing)

        if len(copies) != len(state.copies) or copies == list(arrival.state.copies):
            return Merged(as_edited(state, changed, list(state.copies)), problems)
        merged = merge_copies(copies, arrival.state.copies, self.job.copies, update, is_resend=True)
        known = set(map(number_of, state.copies))
        kept = [
            originals.get(id(each))
            or (each if number_of(each) in known else replace(each, extra=()))
            for each in merged.copies
        ]
        problems += copies_problem(merged, row.description, len(copies), len(arrival.state.copies))
        return Merged(as_edited(state, changed, kept), problems)

    def _exports_of(self, row: CatalogRecord) -> list[Record]:
        """As each kind of export that could be this file would write it."""
        if self.format.syntax == "isis" and self.job.container.startswith("isis"):
            convert = (
                conversions.as_aguapey if self.format.code == "aguapey" else conversions.as_isis
            )
            return [IsisIsoWriter("utf-8").laid_out(convert(row, self.formats))]
        if self.format.code == "ibermarc":
            return [conversions.as_ibermarc(row, self.formats)]
        if self.format.code == "unimarc":
            return [conversions.as_unimarc(row, self.formats)]
        if self.is_in_its_format(row) and self.format.code != "marc21":
            return [row.native(self.formats)]
        as_marc = [
            conversions.for_koha(row, self.formats),
            conversions.as_marc21(row, self.formats),
        ]
        return (
            [*as_marc, row.native(self.formats)] if self.job.container == "marc-json" else as_marc
        )

    def _are_same(self, record: Record, exported: Record) -> bool:
        """But for the positions that links name, and letters that the file's encoding lacks."""
        ours, theirs = (self._comparable(each) for each in (record, exported))
        return (
            len(ours) == len(theirs)
            and record.leader[5:8] == exported.leader[5:8]
            and all(
                one == other
                or (one.tag == other.tag and not self._fits_the_encoding(other.value, one.value))
                for one, other in zip(ours, theirs, strict=True)
            )
        )

    def _comparable(self, record: Record) -> list[Field]:
        mfns = {each.key: "1" for each in self.format.links(record) if each.key_type == "mfn"}
        return [
            Field(tag, value.lstrip("0") if mfns else value)
            for tag, value in self.format.renumbered(record, mfns).fields
        ]

    def _fits_the_encoding(self, text: str, arrived: str) -> bool:
        """Whether it would come back from the file as it is."""
        if self.job.container == "isis-iso" and arrived.isascii() and not text.isascii():
            # A file that is left with no accents does not show which code page it was written in.
            return all(
                text == text.encode(each, "replace").decode(each) for each in ("cp850", "cp1252")
            )
        if text.isascii() or self.job.encoding == "utf-8":
            return True
        if self.job.encoding == IBERMARC:
            return not make_writer("ibermarc").write(Record([Field("001", text)])).problems
        try:
            written = text.encode(self.job.encoding)
        except (LookupError, UnicodeError):
            return False
        # A reader takes for UTF-8 whatever can be.
        return "\ufffd" in written.decode(errors="replace")


def _word_counts(record: Record) -> Counter[str]:
    return Counter(word for each in record.fields for word in words(each.text))
