"""Weighs the rules' findings about two records into a verdict."""

from dataclasses import dataclass
from enum import StrEnum

from catalog.matching.editions import publication_rules, title_rules
from catalog.matching.editions.findings import POINTS_TO_MERGE, POINTS_TO_REVIEW, Effect, Finding
from catalog.matching.editions.profile import Profile
from catalog.matching.editions.shared_facts import shared_by
from catalog.records.problems import Problem

# Those that veto most often for least work come first.
_RULES = (
    publication_rules.year,
    publication_rules.carrier,
    title_rules.companion,
    title_rules.numbers,
    title_rules.title,
    title_rules.part,
    title_rules.serial_title,
    publication_rules.author,
    publication_rules.identifier,
    publication_rules.edition,
    publication_rules.publisher,
    publication_rules.place,
    publication_rules.extent,
    publication_rules.series,
    publication_rules.report_number,
    publication_rules.host,
    publication_rules.language,
    title_rules.subtitle,
)
_GRAVEST_FIRST = (Effect.VETO, Effect.DOUBT, Effect.TOLERATED, Effect.AGREES)


class Verdict(StrEnum):
    SAME = "same"
    REVIEW = "review"
    DIFFERENT = "different"


@dataclass(frozen=True, slots=True)
class Comparison:
    verdict: Verdict
    conflict: bool  # a veto, as against a lack of evidence
    score: int
    findings: tuple[Finding, ...]

    @property
    def reasons(self) -> list[Problem]:
        """The gravest first. A reason's `tag` is its aspect; its code is `<aspect>_<effect>`."""
        ordered = sorted(self.findings, key=lambda each: _GRAVEST_FIRST.index(each.effect))
        return [each.as_problem() for each in ordered]

    @property
    def differences(self) -> set[str]:
        """The aspects to mark when the records are shown side by side."""
        return self.aspects(Effect.VETO, Effect.DOUBT, Effect.TOLERATED)

    def aspects(self, *effects: Effect) -> set[str]:
        return {each.aspect for each in self.findings if each.effect in effects}


def compare(a: Profile, b: Profile, *, stop_at_veto: bool = False) -> Comparison:
    """The same either way round. `stop_at_veto` gives the same verdict sooner, less explained."""
    shared = shared_by(a, b)
    found = []
    for rule in _RULES:
        if finding := rule(a, b, shared):
            found.append(finding)
            if stop_at_veto and finding.effect is Effect.VETO:
                break
    effects = {each.effect for each in found}
    score = sum(each.points for each in found)
    if Effect.VETO in effects:
        verdict = Verdict.DIFFERENT
    elif Effect.DOUBT not in effects and score >= POINTS_TO_MERGE:
        verdict = Verdict.SAME
    elif score >= POINTS_TO_REVIEW or (Effect.DOUBT not in effects and _say_the_same(a, b)):
        verdict = Verdict.REVIEW
    else:
        verdict = Verdict.DIFFERENT
    return Comparison(verdict, Effect.VETO in effects, score, tuple(found))


def _say_the_same(a: Profile, b: Profile) -> bool:
    """Both say little, and neither says more: only the shelf can tell."""
    return all(
        bool(getattr(a, fact)) == bool(getattr(b, fact))
        for fact in ("people", "bodies", "publishers", "year")
    )
