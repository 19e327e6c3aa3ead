"""Is this file the IBERMARC of 1976? Later IBERMARC is MARC 21 in all but name, and is not."""

from collections.abc import Sequence

from catalog.files.iso2709.ibermarc_signs import CONVINCING, evidence
from catalog.records.record import Record


def likelihood(sample: Sequence[Record]) -> float:
    scores = [evidence(record) for record in sample]
    convincing = sum(score >= CONVINCING for score in scores)
    contrary = sum(score < 0 for score in scores)
    if not convincing:
        return 0.0
    if 2 * convincing >= len(scores) and 4 * contrary <= convincing:
        return 0.98
    return min(0.7, convincing / len(scores))
