"""MARC 21's coded holdings, such as 853 with 863, as the statements that a person would type."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from catalog.records.description import joined
from catalog.records.record import Field
from catalog.records.text import fold

_NOT_PUBLISHED = "4"  # the second indicator of an 863
_UNITS = {
    "years": r"\(?(?:year|annee|jahr)|\(ano",
    "periods": r"\(?(?:month|season|mes|estacion|mois|saison)",
    "days": r"\(?(?:day|dia|jour)",
    "numbers": r"\(?(?:n|iss|heft|fasc|ejemplar)",
}
# What each subfield is taken to hold if no 853 says.
_USUAL = {"a": "volumes", "b": "numbers", "i": "years", "j": "periods"}
_MONTHS = "ene feb mar abr may jun jul ago sep oct nov dic"
_PERIODS = dict(enumerate(_MONTHS.split(), 1)) | {
    21: "primavera",
    22: "verano",
    23: "otoño",
    24: "invierno",
}
_SMALL = re.compile("[0-9]{1,4}")


@dataclass(frozen=True, slots=True)
class _Run:
    years: str = ""
    volumes: str = ""
    issues: str = ""

    def __str__(self) -> str:
        volumes = f"v.{self.volumes}" if self.volumes else ""
        if self.issues and not (volumes or self.issues[0].isalpha()):
            return joined(" ", self.years, f"n.{self.issues}")
        return joined(" ", self.years, volumes, f"({self.issues})" if self.issues else "")


def coded_statements(captions: Sequence[Field], issues: Sequence[Field]) -> list[str]:
    """Issues of one volume that follow one another are listed together."""
    by_link = {each.first("8").partition(".")[0]: each for each in captions}
    runs = [
        run
        for each in issues
        if each.indicators[1] != _NOT_PUBLISHED
        for run in _runs(each, by_link.get(each.first("8").partition(".")[0]))
    ]
    statements = []
    for (years, volumes, has_issues), alike in groupby(runs, _place):
        listed = ",".join(dict.fromkeys(each.issues for each in alike)) if has_issues else ""
        statements.append(str(_Run(years, volumes, listed)))
    return [each for each in dict.fromkeys(statements) if each]


def _place(run: _Run) -> tuple[str, str, bool]:
    return run.years, run.volumes, bool(run.issues)


def _runs(field: Field, captions: Field | None) -> Iterator[_Run]:
    said: dict[str, str] = {}
    for code in "abij":
        if text := field.first(code).replace(" ", "").strip("[]"):
            unit = _unit(code, captions.first(code) if captions else "")
            said.setdefault("numbers" if unit == "volumes" in said else unit, text)
    years, volumes = said.get("years", ""), said.get("volumes", "")
    issues = said.get("numbers") or _SMALL.sub(_period_name, said.get("periods", ""))
    if any(each.endswith("-") for each in (years, volumes, issues)):  # it still arrives
        first = _Run(*(each.partition("-")[0] for each in (years, volumes, issues)))
        yield _Run(f"{first}-")
    elif issues and "-" in (volumes or years) and (volumes or "numbers" not in said):
        is_continuous = "numbers" in said and captions is not None and captions.first("v") == "c"
        whole = _Run(years, volumes, issues)
        yield from [whole] if is_continuous else _across_volumes(whole, captions)
    elif "/" in volumes and "/" in issues:  # one issue that ends a volume and begins the next
        pairs = zip(volumes.split("/"), issues.split("/"), strict=False)
        yield from (_Run(years, volume, issue) for volume, issue in pairs)
    else:
        yield _Run(years, volumes, issues)


def _across_volumes(run: _Run, captions: Field | None) -> Iterator[_Run]:
    """From an issue of one volume to an issue of another. Those between are complete."""
    first, last = (
        _Run(*(each.split("-")[at] for each in (run.years, run.volumes, run.issues)))
        for at in (0, -1)
    )
    ends = (first.volumes or first.years, last.volumes or last.years)
    if not all(map(_SMALL.fullmatch, ends)):
        yield from (first, last)
        return
    is_from_the_start = first.issues in ("1", "01", "ene")
    if not is_from_the_start:
        final = captions.first("u") if captions and first.issues.isdecimal() else ""
        final = "dic" if first.issues in _MONTHS.split() else final * final.isdecimal()
        yield _Run(first.years, first.volumes, joined("-", *dict.fromkeys((first.issues, final))))
    start, end = int(ends[0]) + (not is_from_the_start), int(ends[1]) - 1
    if start <= end:
        years = run.years
        if all(map(_SMALL.fullmatch, (first.years, last.years))):
            shift = int(first.years) - int(ends[0])
            is_yearly = int(last.years) - int(ends[1]) == shift
            years = _span(start + shift, end + shift) if is_yearly else years
        yield _Run(years, _span(start, end) if run.volumes else "")
    opening = "1" if last.issues.isdecimal() else "ene" if last.issues in _MONTHS.split() else ""
    yield _Run(last.years, last.volumes, joined("-", *dict.fromkeys((opening, last.issues))))


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _unit(code: str, caption: str) -> str:
    folded = fold(caption)
    return next((unit for unit, said in _UNITS.items() if re.match(said, folded)), _USUAL[code])


def _period_name(found: re.Match[str]) -> str:
    return _PERIODS.get(int(found[0]), found[0])
