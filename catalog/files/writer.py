"""What every writer offers: bytes piece by piece, so that an export can stream."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from catalog.records.problems import Problem
from catalog.records.record import Record


@dataclass(slots=True)
class Written:
    """`data` is empty, and a blocking problem says why, when the record could not be written."""

    data: bytes
    problems: list[Problem] = field(default_factory=list)


class Writer(ABC):
    def start(self) -> bytes:
        return b""

    @abstractmethod
    def write(self, record: Record) -> Written: ...

    def finish(self) -> bytes:
        return b""
