"""What an entry does to the stored record that it was recognised as."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from catalog.files.source import Exported, Source
from catalog.formats.base import Format
from catalog.formats.registry import format_of
from catalog.importing.holdings import keeping_holdings
from catalog.importing.likeness import are_like_titles
from catalog.importing.merging import Merged, merge_exported, merge_row
from catalog.importing.merging_copies import merge_copies, number_of
from catalog.importing.own_exports import OwnExports
from catalog.importing.survey import Survey
from catalog.models import CatalogRecord, Import, ImportEntry
from catalog.models.formats import Formats
from catalog.records.problems import Problem, gettext_noop
from catalog.records.record import Record
from catalog.storage.creation import NewRecord
from catalog.storage.revisions import states_at
from catalog.storage.state import RecordState

_NO_ITEMS = Problem(
    "no-items",
    gettext_noop(
        "These records came with no copies, so the library's copies were left as they are. "
        "Koha sends its items in a harvest only if “include_items” is set for OAI-PMH, and in a "
        "file unless “Don't export items” is ticked."
    ),
)


class Updates:
    def __init__(self, job: Import, source: Source, format_: Format, survey: Survey) -> None:
        self.job, self.source, self.format, self.survey = job, source, format_, survey
        self.formats = Formats()
        self._exports: dict[str, OwnExports] = {}

    def exports(self, arrival: NewRecord) -> OwnExports:
        if (code := arrival.state.format) not in self._exports:
            self._exports[code] = OwnExports(self.job, self.format_named(code))
        return self._exports[code]

    def format_of(self, record: Record) -> Format:
        return self.format_named(format_of(record, self.format).code)

    def format_named(self, code: str) -> Format:
        """With the library's own fields."""
        return (
            self.format if code == self.format.code else self.formats.get(self.job.library_id, code)
        )

    def merged(
        self, arrival: NewRecord, record: Record, row: CatalogRecord, *, is_resend: bool
    ) -> Merged | None:
        """None if the entry is a whole record that takes the stored one's place."""
        if self.source.is_flat:
            return self._merged_row(arrival, row, is_resend=is_resend)
        exports = self.exports(arrival)
        if exports.is_unchanged(record, row):
            return Merged(RecordState.of(row), [])
        return None if exports.is_in_its_format(row) else exports.merge(arrival, row)

    def with_kept_copies(self, arrival: NewRecord, row: CatalogRecord) -> NewRecord:
        """A whole record restates its copies, unless its file has none or is said to add them."""
        stored, state = row.copies(), keeping_holdings(arrival.state, RecordState.of(row))
        if self.job.copies == Import.Copies.ADD:
            copies = merge_copies(
                stored, arrival.state.copies, self.job.copies, lambda old, new: new
            ).copies
        elif stored and not (arrival.state.copies or self.survey.lists_copies or self.job.copies):
            copies = stored
            if _NO_ITEMS not in self.source.problems:
                self.source.problems.append(_NO_ITEMS)
        elif state is arrival.state:
            return arrival
        else:
            copies = list(state.copies)
        state = replace(state, copies=copies, copy_layout=None)
        return NewRecord.of(self.format_named(state.format), state, arrival.position)

    def exported_records(
        self, named: Mapping[int, Exported]
    ) -> dict[int, tuple[CatalogRecord, Merged]]:
        """By position, for the rows that name a record of this library."""
        own = self.job.library.records.filter(discarded=False).whole()
        rows = own.in_bulk([each.record_id for each in named.values()])
        known = {at: each for at, each in named.items() if each.record_id in rows}
        earlier = states_at([(each.record_id, each.version) for each in known.values()])
        found = {}
        for position, exported in known.items():
            row, cells = rows[exported.record_id], exported.rows[0][1]
            # Another catalogue's export has its own ids, which may be some of ours too.
            is_ours = cells.get("control_number") == row.control_number or are_like_titles(
                cells.get("title", ""), row.description.title_proper
            )
            if is_ours and exported.version <= row.version:
                format_ = row.cataloguing_format(self.formats)
                found[position] = (
                    row,
                    merge_exported(row, format_, exported, earlier.get(row.pk), self.job.copies),
                )
        return found

    def _merged_row(self, arrival: NewRecord, row: CatalogRecord, *, is_resend: bool) -> Merged:
        listed, title = set(map(number_of, arrival.state.copies)), row.description.title_proper
        moved = [
            copy
            for copy in row.copies()
            if number_of(copy) not in listed
            and are_like_titles(self._titles.get(number_of(copy), ""), title)
        ]
        meaning = self.job.copies
        # Rows that were counted once are not added again.
        is_repeat = (
            meaning != Import.Copies.REPLACE and (row.pk, arrival.state.digest) in self._counted
        )
        if is_repeat:
            numbered = [each for each in arrival.state.copies if number_of(each)]
            arrival, meaning = (
                replace(arrival, state=replace(arrival.state, copies=numbered)),
                Import.Copies.ADD,
            )
        format_, states_status = row.cataloguing_format(self.formats), self.source.states_status
        return merge_row(
            row,
            format_,
            arrival,
            meaning,
            states_status=states_status,
            is_resend=is_resend,
            moved=moved,
        )

    @cached_property
    def _titles(self) -> dict[str, str]:
        """The title under which the file lists each inventory number."""
        records = (each.record for each in self.source.entries() if each.record)
        return {
            number: record.text(self.format.title_tag, "a")
            for record in records
            for number in map(number_of, self.format.read_copies(record))
            if number
        }

    @cached_property
    def _counted(self) -> set[tuple[int | None, int | None]]:
        standing = self.job.library.imports.filter(headings__isnull=False, state=Import.State.DONE)
        entries = ImportEntry.objects.filter(job__in=list(standing)).exclude(digest=None)
        return set(entries.values_list("record", "digest"))
