"""Roles from the look of the values, for fields that nothing else explains.

A donor looks like an author and a supplier like a publisher, so little is guessed: one title and
one author for each record, and values whose form leaves no doubt.
"""

from collections.abc import Callable, Sequence

from catalog.formats.common.personal_names import is_inverted_name
from catalog.formats.common.value_kinds import is_web_address, is_wordy, is_year
from catalog.formats.isis.mapping import Pick
from catalog.formats.isis.survey import Usage


def address_code(usage: Usage) -> str | None:
    return next((code for code in usage.codes if usage.share(is_web_address, code) > 0.8), None)


def imprint_picks(usage: Usage) -> dict[str, Pick]:
    """Place, publisher and year, from three subfields in that order."""
    codes = sorted(filter(None, usage.codes))
    if len(codes) != 3 or usage.share(is_year, codes[2]) < 0.8:
        return {}
    if any(usage.share(is_wordy, code) < 0.8 for code in codes[:2]):
        return {}
    roles = ("place", "publisher", "year")
    return {role: Pick(usage.tag, (code,)) for role, code in zip(roles, codes, strict=True)}


def titles_by_look(usages: Sequence[Usage], size: int) -> list[Pick]:
    def score(usage: Usage) -> float:
        return usage.values().likeness_to_titles() * len(usage.records) / len(usage.fields)

    return _covering(usages, size, score, least=0)


def roles_by_look(usages: Sequence[Usage], size: int) -> dict[str, list[Pick]]:
    def author_score(usage: Usage) -> float:
        varied = usage.variety > 0.5 and len(usage.records) >= 3
        return usage.variety if varied and usage.share(is_inverted_name) > 0.7 else 0

    roles = {"author": _covering(usages, size, author_score, least=0.5)}
    for usage in sorted(usages, key=lambda usage: -len(usage.records)):
        common = len(usage.records) * 2 > size
        found = imprint_picks(usage) if common else {}
        if (code := address_code(usage)) is not None:
            found = {"url": Pick(usage.tag, (code,))}
        elif not found and (role := usage.values().evident_role(is_common=common)):
            found = {role: Pick(usage.tag, (usage.main_code,))}
        for role, pick in found.items():
            roles.setdefault(role, [pick])
    return roles


def _covering(
    usages: Sequence[Usage], size: int, score: Callable[[Usage], float], least: float
) -> list[Pick]:
    """The best field, then those that stand in for it in the records that lack it.

    Nothing, unless together they are in a `least` share of the records.
    """
    scores = {usage.tag: score(usage) for usage in usages}
    chosen: list[Pick] = []
    covered: set[int] = set()
    while candidates := [
        usage
        for usage in usages
        if scores[usage.tag] and len(usage.records - covered) > 0.7 * len(usage.records)
    ]:
        merits = [scores[usage.tag] * len(usage.records - covered) for usage in candidates]
        # Among near equals the lowest tag wins: bases describe first and administer last.
        best = next(u for u, m in zip(candidates, merits, strict=True) if m >= 0.85 * max(merits))
        if chosen and len(best.records) < max(3, size / 10):
            break
        chosen.append(Pick(best.tag, (best.main_code,)))
        covered |= best.records
    return chosen if len(covered) >= least * size else []
