"""How far a long piece of printing has got."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
_STEP = 500


@dataclass(frozen=True, slots=True)
class Progress:
    """One stage of the work, which covers the shares from `start` to `end` of the whole."""

    report: Callable[[float], None] = lambda share: None
    start: float = 0
    end: float = 1

    def split(self, share: float) -> tuple["Progress", "Progress"]:
        middle = self._at(share)
        return Progress(self.report, self.start, middle), Progress(self.report, middle, self.end)

    def over(self, things: Sequence[T], step: int = _STEP) -> Iterator[T]:
        for done, each in enumerate(things):
            if done % step == 0:
                self.report(self._at(done / len(things)))
            yield each

    def batches(self, ids: list[int]) -> Iterator[list[int]]:
        for start in self.over(range(0, len(ids), _STEP), step=1):
            yield ids[start : start + _STEP]

    def _at(self, share: float) -> float:
        return self.start + (self.end - self.start) * share


UNWATCHED = Progress()
