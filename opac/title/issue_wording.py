"""A serial's holdings in words: `1991 7(1,3-4)` means little to a pupil."""

from collections.abc import Iterable

from django.utils.translation import gettext

from catalog.records.description import joined
from catalog.records.holdings.statement import Run, parse_holdings


def in_words(statements: Iterable[str]) -> list[str]:
    """A line for each run. A statement that cannot be read stays as it was typed."""
    lines: list[str] = []
    for statement in statements:
        holdings = parse_holdings(statement)
        lines += map(_run_in_words, holdings.runs) if holdings else [statement]
    return lines


def _run_in_words(run: Run) -> str:
    volumes = joined(" ", str(run.volumes or ""), run.section)
    issues = ", ".join(each.typed or str(each.span) for each in run.issues)
    text = joined(
        " · ",
        str(run.years or ""),
        gettext("vol. %(volumes)s") % {"volumes": volumes} if volumes else "",
        gettext("no. %(numbers)s") % {"numbers": issues} if run.numbers else issues,
    )
    if run.is_incomplete:
        text = gettext("%(years)s (incomplete)") % {"years": text}
    return gettext("%(start)s onwards") % {"start": text} if run.is_open else text
