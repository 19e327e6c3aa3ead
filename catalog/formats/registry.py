"""Finds the formats, one a folder, and tells which one a file's records are in."""

import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from catalog.files.source import TableField
from catalog.formats.base import Format
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.records.record import Record, Syntax

SURE = 0.8
_POSSIBLE = 0.3
_FALLBACKS: dict[Syntax, str] = {"isis": "isis", "marc": "marc21"}
# A spreadsheet is read into MARC 21 records, so no record is stored in a format of that name.
_OTHER_FOLDERS = {"common", "spreadsheet", "worksheets"}


@dataclass(slots=True)
class Detected:
    format: Format
    problems: list[Problem] = field(default_factory=list)


@cache
def format_codes() -> tuple[str, ...]:
    folders = pkgutil.iter_modules([str(Path(__file__).parent)])
    return tuple(sorted({folder.name for folder in folders if folder.ispkg} - _OTHER_FOLDERS))


@cache
def get_format(code: str) -> Format:
    if code not in format_codes():
        raise ProblemError.of(
            "unknown-format",
            gettext_noop("There is no format “%(name)s”. Choose one of: %(known)s."),
            name=code,
            known=", ".join(format_codes()),
        )
    found: Format = importlib.import_module(f"{__package__}.{code}").FORMAT
    return found


def all_formats() -> list[Format]:
    return [get_format(code) for code in format_codes()]


def format_of(record: Record, usual: Format) -> Format:
    """The format of one record, in a file that is mostly in `usual`."""
    return next((each for each in map(get_format, usual.mixes_with) if each.claims(record)), usual)


def detect_format(
    sample: Sequence[Record],
    syntax: Syntax,
    field_table: Sequence[TableField] = (),
    wanted: str = "",
) -> Detected:
    """Choose among all formats, or among the variants of the `wanted` one."""
    candidates = all_formats()
    if wanted:
        get_format(wanted)
        candidates = [each for each in candidates if wanted in (each.code, each.family)]
    scores = {each: each.likelihood(sample, field_table) if sample else 0 for each in candidates}
    best = max(candidates, key=lambda each: (scores[each], each.syntax == syntax))
    if wanted:
        if best.syntax != syntax and scores[best] < _POSSIBLE:
            raise ProblemError.of(
                "wrong-format",
                gettext_noop("The file holds %(syntax)s records, which are not %(name)s."),
                syntax=syntax.upper(),
                name=best.name,
            )
        return Detected(best)
    if scores[best] >= SURE:
        return Detected(best)
    fallback = get_format(_FALLBACKS[syntax])
    if syntax == "marc" and (best is fallback or scores[best] < _POSSIBLE):
        return Detected(fallback)
    return Detected(fallback, [_unsure(best if scores[best] >= _POSSIBLE else fallback, fallback)])


def _unsure(nearest: Format, fallback: Format) -> Problem:
    if nearest is fallback:
        message = gettext_noop(
            "The format of this base was not recognised, so it is kept whole as “%(kept)s”."
        )
    else:
        message = gettext_noop(
            "This base resembles %(nearest)s but may be another format, so it is kept whole as "
            "“%(kept)s”. If it is %(nearest)s, choose that format."
        )
    return Problem("format-unsure", message, {"kept": fallback.code, "nearest": nearest.name})
