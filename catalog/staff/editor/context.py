"""What is being catalogued: where, in which format, and which record if it exists already."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from django.db.models import Count, Sum
from django.http import Http404

from catalog.formats.base import Format
from catalog.formats.registry import all_formats
from catalog.models import CatalogRecord, Import, Organisation
from catalog.models.formats import Formats
from catalog.records.record import Record

_RECORDS_SAMPLED = 60
_A_HABIT = 10  # with fewer records, a library is taken to hold books
_MAPPED = "isis"
_FOR_A_NEW_LIBRARY = "bibes"


@dataclass(frozen=True, slots=True)
class Desk:
    library: Organisation
    format: Format
    local_format_id: int | None = None
    row: CatalogRecord | None = None
    is_copied: bool = False  # started from another library's record

    @classmethod
    def of_record(cls, row: CatalogRecord) -> Desk:
        return cls(row.library, row.cataloguing_format(), row.local_format_id, row)

    @classmethod
    def of_key(cls, library: Organisation, key: str) -> Desk:
        """A blank key is the library's usual format."""
        offered = format_choices(library)
        key = key or _usual_key(library, offered)
        if key not in offered:
            raise Http404
        code, _, local = key.partition(":")
        local_id = int(local) if local else None
        return cls(library, Formats().get(library.pk, code, local_id), local_id)

    @classmethod
    def of_format(cls, library: Organisation, format_: Format) -> Desk:
        if format_.code != _MAPPED:
            return cls.of_key(library, format_.code)
        local = library.local_formats.filter(name=format_.name).order_by("id").last()
        return cls(library, format_, local.pk if local else None)

    @property
    def key(self) -> str:
        return _key(self.format.code, self.local_format_id)

    @property
    def original(self) -> Record:
        """The stored shape; empty for a new record."""
        return self.row.content if self.row else Record()

    def worksheet_for(self, record: Record, wanted: str = "") -> str:
        """The first that exists of the one wanted, the record's own and the one that suits it."""
        sheets = self.format.definition.worksheets
        if self.row:
            others = (self.row.worksheet, self.format.worksheet_for(record))
        elif record.fields:
            others = (self.format.worksheet_for(record), "")
        else:
            others = (self.library.default_worksheet, "")
        return (
            next((each for each in (wanted, *others) if each in sheets), "")
            or self._usual_worksheet()
        )

    def _usual_worksheet(self) -> str:
        """The one that suits most of the library's latest records in this format."""
        sheets = self.format.definition.worksheets
        own = self.library.records.live().filter(format=self.format.code, parent=None)
        latest = list(own.order_by("-id").defer("profile")[:_RECORDS_SAMPLED])
        if len(latest) < _A_HABIT:
            latest = [each for each in latest if each.description.material == "book"]
        suited = Counter(self.format.worksheet_for(each.content) for each in latest)
        return max(sheets, key=suited.__getitem__)


def format_choices(library: Organisation) -> dict[str, str]:
    """Key and name of each format that the library can catalogue in."""
    built_in = (
        each
        for each in all_formats()
        if each.code != _MAPPED
        and (each.is_offered or library.imports.filter(format=each.code).exists())
    )
    own = library.local_formats.order_by("id").values_list("id", "name")
    return {
        **{each.code: each.name for each in sorted(built_in, key=lambda each: each.name)},
        **{_key(_MAPPED, local_id): name for local_id, name in own},
    }


def _usual_key(library: Organisation, offered: dict[str, str]) -> str:
    if library.default_format in offered:
        return library.default_format
    records = CatalogRecord.objects.live().filter(library=library)
    counted = records.values_list("format", "local_format").annotate(count=Count("id"))
    counts = Counter(
        {_key(code, local_id): count for code, local_id, count in counted.order_by("format")}
    )
    # A spreadsheet's books are kept in MARC 21, which says nothing of what the school works in.
    sheets = library.imports.filter(headings__isnull=False, format="marc21").exclude(
        state=Import.State.UNDONE
    )
    counts["marc21"] -= sheets.aggregate(books=Sum("created", default=0))["books"]
    used = [key for key, count in counts.most_common() if count > 0]
    if library.default_format == _MAPPED:
        used = [key for key in (*used, *offered) if key.startswith(f"{_MAPPED}:")] + used
    inherited = [each.default_format for each in library.lineage()]
    return next((key for key in (*used, *inherited) if key in offered), _FOR_A_NEW_LIBRARY)


def _key(code: str, local_format_id: int | None) -> str:
    return f"{code}:{local_format_id}" if local_format_id else code
