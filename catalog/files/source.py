"""What every reader gives: a stream of entries, each a record or the reason there is none."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from catalog.records.problems import Problem
from catalog.records.record import Record, Syntax


@dataclass(frozen=True, slots=True)
class Exported:
    """The rows of one record, in a spreadsheet that Fichero wrote."""

    record_id: int
    version: int  # of the record, when it was exported
    rows: list[tuple[int, dict[str, str]]]  # its copy's place, or -1, and its cells by role


@dataclass(slots=True)
class Entry:
    """One place in a file. When `record` is None, `problems` says why and `raw` has its bytes."""

    position: int  # counted from 1, rejected entries included
    offset: int  # in bytes, in the unpacked file (for UTF-16, in its copy in UTF-8)
    record: Record | None
    problems: list[Problem] = field(default_factory=list)
    raw: bytes = b""
    progress: float = 0.0  # the share of the file read so far, from 0 to 1
    exported: Exported | None = None


@dataclass(frozen=True, slots=True)
class TableField:
    """A line of an ISIS field definition table."""

    tag: str
    name: str
    repeatable: bool = False
    subfields: tuple[tuple[str, str], ...] = ()  # code and name; the name may be blank


@dataclass(frozen=True, slots=True)
class ItemSubfield:
    """A subfield of a field that looks like an unknown system's copies."""

    heading: str  # such as "949 $a"
    role: str  # blank for one that is kept in private
    samples: list[str]


class Source(ABC):
    """An opened file. Its text comes out in Unicode NFC, without NULs or lone surrogates."""

    container: str
    encoding: str
    syntax: Syntax
    format_code = ""  # where the kind of file tells its records' format
    has_control_numbers = True  # whether its records can be expected to
    is_flat = False  # its records are a few values each, and say nothing about the rest
    states_status = True  # whether "available" is its word about a copy, or just the lack of one
    headings: list[str] | None = None  # of a spreadsheet's columns
    rows: Mapping[str, int] | None = None  # what became of a spreadsheet's rows
    left_out = 0  # the places in the file that give no entry, not counting headings and blanks

    def __init__(self) -> None:
        self.problems: list[Problem] = []  # about the whole file; complete after one full pass
        self.field_table: list[TableField] = []
        self.item_subfields: list[ItemSubfield] = []
        self.questions: list[Problem] = []  # doubtful guesses, for a person to confirm

    @abstractmethod
    def entries(self) -> Iterator[Entry]:
        """Read from the start, in flat memory. May be called again."""
