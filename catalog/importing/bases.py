"""Tells the parts of one base, which are read as one file, from two different bases."""

from collections.abc import Sequence
from itertools import islice

from catalog.files.source import Source
from catalog.formats.registry import detect_format

_SAMPLE = 300
_TAGS_IN_COMMON = 0.5


def group_by_base(sources: Sequence[Source]) -> list[list[int]]:
    """The places of each base's sources."""
    bases: list[tuple[str, set[str], list[int]]] = []
    for at, source in enumerate(sources if len(sources) > 1 else ()):
        sample = list(islice((each.record for each in source.entries() if each.record), _SAMPLE))
        format_ = detect_format(
            sample, source.syntax, source.field_table, source.format_code
        ).format
        tags = {each.tag for record in sample for each in record.fields}
        for code, known, places in bases:
            is_alike = len(tags & known) >= _TAGS_IN_COMMON * min(len(tags), len(known))
            if not sample or (code == format_.code and (is_alike or not format_.needs_mapping)):
                places.append(at)
                break
        else:
            bases.append((format_.code, tags, [at]))
    return [places for *_, places in bases] or [list(range(len(sources)))]
