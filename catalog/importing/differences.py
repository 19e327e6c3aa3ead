"""How a file's version of a record differs from the stored one."""

from collections import Counter
from typing import Any, NamedTuple

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import restore_copies
from catalog.importing.merging_copies import number_of
from catalog.models import CatalogRecord
from catalog.records.copy import Copy
from catalog.records.record import DELIMITER, Field, Record
from catalog.storage.state import RecordState

_VALUES_SHOWN = 6
_LONGEST_SHOWN = 300


class Difference(NamedTuple):
    tag: str
    label: str
    here: list[str]
    in_file: list[str]


def differences(format_: Format, here: Record, in_file: Record) -> list[Difference]:
    ours, theirs = _counted(here), _counted(in_file)
    only_here, only_in_file = ours - theirs, theirs - ours
    defined = format_.definition.fields
    return [
        Difference(
            tag,
            defined[tag].label if tag in defined else "",
            _values(only_here, tag),
            _values(only_in_file, tag),
        )
        for tag in sorted({field.tag for field in only_here + only_in_file})
    ]


def copies_removed(stored: list[Copy], kept: list[Copy]) -> list[str]:
    """Their numbers, or a blank for each that has none."""
    left = Counter(map(number_of, kept))
    gone = []
    for copy in stored:
        left[number_of(copy)] -= 1
        if left[number_of(copy)] < 0:
            gone.append(copy.inventory or copy.barcode)
    # One that only gained or changed its number is still there.
    return gone if all(gone) else gone[: max(0, len(stored) - len(kept))]


def change_of(format_: Format, row: CatalogRecord, state: RecordState | None) -> dict[str, Any]:
    """For a preview, as JSON. With no `state`, the record goes to the bin."""
    stored = row.copies()
    found = []
    if state:
        # Written alike, so that only the copies that differ show.
        here = restore_copies(format_, row.content, stored, None)
        found = differences(
            format_, here, restore_copies(format_, state.content, state.copies, None)
        )
    return {
        "record": row.pk,
        "title": row.description.title[:_LONGEST_SHOWN],
        "is_removed": state is None,
        "copies": [len(stored), len(state.copies) if state else 0],
        "copies_removed": copies_removed(stored, list(state.copies)) if state else [],
        "fields": [
            {**each._asdict(), "here": _shortened(each.here), "in_file": _shortened(each.in_file)}
            for each in found[: 4 * _VALUES_SHOWN]
        ],
    }


def _shortened(values: list[str]) -> list[str]:
    return [each[:_LONGEST_SHOWN] for each in values[:_VALUES_SHOWN]] + ["…"] * (
        len(values) > _VALUES_SHOWN
    )


def _counted(record: Record) -> Counter[Field]:
    # The rest of a leader is the record's size.
    return Counter([Field("LDR", record.leader[5:12] + record.leader[17:20]), *record.fields])


def _values(fields: Counter[Field], tag: str) -> list[str]:
    return [each.value.replace(DELIMITER, " $") for each in fields.elements() if each.tag == tag]
