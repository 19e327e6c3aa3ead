"""What the Z39.50 and SRU clients are given, and what they give back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from catalog.records.problems import Problem
from catalog.records.record import Record

MOST_RECORDS = 20
LARGEST_REPLY = 4 << 20


@dataclass(frozen=True, slots=True)
class ZTarget:
    host: str
    port: int
    database: str
    encoding: str = "utf-8"  # of search terms; that of each record is detected
    user: str = ""
    password: str = field(default="", repr=False)


@dataclass(frozen=True, slots=True)
class SruTarget:
    address: str
    version: str = "1.2"
    schema: str = "marcxml"
    indexes: Mapping[str, str] = field(default_factory=dict)  # where they are not the usual ones
    user: str = ""
    password: str = field(default="", repr=False)


@dataclass(slots=True)
class Answer:
    """There may be both records and problems, when only some records could be had."""

    total: int = 0
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def note(self, problem: Problem) -> None:
        if problem not in self.problems:
            self.problems.append(problem)
