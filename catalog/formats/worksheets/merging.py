"""Joins two people's changes to one record, tag by tag."""

from collections import defaultdict
from dataclasses import dataclass

from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.worksheets.starting import LEADER
from catalog.records.record import Field, Record


@dataclass(frozen=True, slots=True)
class Difference:
    """A tag that the other person changed. Where both did, the merged record has `mine`."""

    tag: str
    theirs: list[Field]
    mine: list[Field]
    both_changed: bool


def merge(base: Record, mine: Record, theirs: Record) -> tuple[Record, list[Difference]]:
    before, my_fields, their_fields = map(_by_tag, (base, mine, theirs))
    differences = [
        Difference(tag, their_fields[tag], my_fields[tag], my_fields[tag] != before[tag])
        for tag in sorted(before.keys() | their_fields.keys())
        if their_fields[tag] not in (before[tag], my_fields[tag])
    ]
    taken = {each.tag: each.theirs for each in differences if not each.both_changed}
    leader = mine.leader if taken.pop(LEADER, None) is None else theirs.leader
    fields: list[Field] = []
    waiting = dict(taken)
    for field in mine.fields:
        fields += waiting.pop(field.tag, []) if field.tag in taken else [field]
    added = [field for each in waiting.values() for field in each]
    return with_fields_in_order(Record(fields, leader, mine.mfn), added), differences


def _by_tag(record: Record) -> defaultdict[str, list[Field]]:
    grouped = defaultdict(list, {LEADER: [Field(LEADER, record.leader)]})
    for field in record.fields:
        grouped[field.tag].append(field)
    return grouped
