"""Several files read in turn as one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from catalog.files.source import Entry, Source


class ChainedSource(Source):
    """Positions run on from file to file; an offset is within the entry's own file."""

    def __init__(self, sources: Sequence[Source], sizes: Sequence[int]) -> None:
        super().__init__()
        self._sources = sources
        self._shares = [size / sum(sizes) for size in sizes]
        largest = sources[sizes.index(max(sizes))]
        self.container, self.encoding = largest.container, largest.encoding
        self.syntax, self.field_table = largest.syntax, largest.field_table
        self.format_code, self.left_out = (
            largest.format_code,
            sum(each.left_out for each in sources),
        )
        for source in sources:
            self._gather_problems(source)

    def entries(self) -> Iterator[Entry]:
        position, done = 0, 0.0
        for source, share in zip(self._sources, self._shares, strict=True):
            for entry in source.entries():
                position += 1
                progress = min(1.0, done + share * entry.progress)
                yield replace(entry, position=position, progress=progress)
            done += share
            self._gather_problems(source)

    def _gather_problems(self, source: Source) -> None:
        self.problems += [each for each in source.problems if each not in self.problems]
