"""Which format a file is read as."""

from dataclasses import dataclass, field
from itertools import islice
from pathlib import PurePath

from catalog.files.source import Source
from catalog.formats.base import Format
from catalog.formats.isis import TagMapping, mapped_format, suggest_mapping
from catalog.formats.registry import detect_format
from catalog.models import LocalFormat, Organisation
from catalog.records.problems import Problem
from catalog.records.record import Record

_SAMPLE = 300
_TAGS_IN_COMMON = 0.7


@dataclass(slots=True)
class ChosenFormat:
    format: Format
    local: LocalFormat | None = None  # not saved yet, if the library has not seen this base
    problems: list[Problem] = field(default_factory=list)


def sample_of(source: Source) -> list[Record]:
    return list(islice((each.record for each in source.entries() if each.record), _SAMPLE))


def choose_format(
    source: Source,
    library: Organisation,
    file_name: str,
    wanted: str = "",
    mapping: TagMapping | None = None,
) -> ChosenFormat:
    sample = sample_of(source)
    detected = detect_format(
        sample, source.syntax, source.field_table, wanted or source.format_code
    )
    if not detected.format.needs_mapping:
        return ChosenFormat(detected.format, None, detected.problems)
    tags = {each.tag for record in sample for each in record.fields}
    local = _known_base(library, tags)
    if local and not mapping:
        return ChosenFormat(local.as_format(), local, detected.problems)
    local = local or LocalFormat(
        library=library, name=PurePath(file_name).stem[:100], tags=sorted(tags)
    )
    mapping = mapping or suggest_mapping(sample, source.field_table)
    local.mapping = mapping.to_json()
    return ChosenFormat(mapped_format(mapping, local.name), local, detected.problems)


def _known_base(library: Organisation, tags: set[str]) -> LocalFormat | None:
    def likeness(local: LocalFormat) -> float:
        return len(tags.intersection(local.tags)) / max(len(tags), len(local.tags), 1)

    best = max(library.local_formats.all(), key=likeness, default=None)
    return best if best and likeness(best) >= _TAGS_IN_COMMON else None
