"""Roles from the look of the values, for fields that nothing else explains.

A donor looks like an author and a supplier like a publisher, so little is guessed: one title and
one author for each record, and values whose form leaves no doubt.
"""

import re
from collections.abc import Callable, Sequence

from catalog.formats.isis.mapping import Pick
from catalog.formats.isis.survey import Usage
from catalog.records.identifiers import is_valid_isbn, is_valid_issn
from catalog.records.languages import marc_language

_NAME = re.compile(r"[^\W\d_][^\d,:<>]{1,35}, ?[^\W\d_][^\s,:]*(?: [^\s,:]+){0,4}(?:, [-0-9]+)?")
_YEAR = re.compile(r"(?:[^\W\d_]{1,10}\.? )?\W?c?(1[89][0-9]{2}|20[0-9]{2})\W?")
_LINKING_WORD = re.compile(r"(?i)\b(?:el|la|los|las|de|del|y|en|the|of|and|in|da|do|e|le|et|des)\b")
_NOT_A_TITLE = re.compile(r"://|^/|\\|@|\$|> ?<|^\w+/[\w.+-]+(?:;|$)|(?i:^don(?:ad|aci|at))")
_ADDRESS = re.compile(r"https?://")


def address_code(usage: Usage) -> str | None:
    return next((code for code in usage.codes if usage.share(_ADDRESS.match, code) > 0.8), None)


def imprint_picks(usage: Usage) -> dict[str, Pick]:
    """Place, publisher and year, from three subfields in that order."""
    codes = sorted(filter(None, usage.codes))
    if len(codes) != 3 or usage.share(_YEAR.fullmatch, codes[2]) < 0.8:
        return {}
    if any(usage.share(_is_wordy, code) < 0.8 for code in codes[:2]):
        return {}
    roles = ("place", "publisher", "year")
    return {role: Pick(usage.tag, (code,)) for role, code in zip(roles, codes, strict=True)}


def titles_by_look(usages: Sequence[Usage], size: int) -> list[Pick]:
    def score(usage: Usage) -> float:
        fits = usage.share(_is_title)
        once = len(usage.records) / len(usage.fields)
        prose = 1 + usage.share(_LINKING_WORD.search) / 2
        return fits * usage.variety * once * prose if fits > 0.6 and usage.variety > 0.5 else 0

    return _covering(usages, size, score, least=0)


def roles_by_look(usages: Sequence[Usage], size: int) -> dict[str, list[Pick]]:
    def author_score(usage: Usage) -> float:
        varied = usage.variety > 0.5 and len(usage.records) >= 3
        return usage.variety if varied and usage.share(_is_name) > 0.7 else 0

    roles = {"author": _covering(usages, size, author_score, least=0.5)}
    for usage in sorted(usages, key=lambda usage: -len(usage.records)):
        common = len(usage.records) * 2 > size
        found = imprint_picks(usage) if common else {}
        if (code := address_code(usage)) is not None:
            found = {"url": Pick(usage.tag, (code,))}
        elif not found and (role := _evident_role(usage, common)):
            found = {role: Pick(usage.tag, (usage.main_code,))}
        for role, pick in found.items():
            roles.setdefault(role, [pick])
    return roles


def _evident_role(usage: Usage, common: bool) -> str:
    if usage.share(lambda text: len(text) < 40 and is_valid_isbn(text)) > 0.6:
        return "isbn"
    if usage.share(lambda text: "-" in text and len(text) < 16 and is_valid_issn(text)) > 0.6:
        return "issn"
    if usage.share(lambda text: text.count("<") > 1 and text.endswith(">")) > 0.5:
        return "subject"
    if usage.share(lambda text: len(text) > 300) > 0.7 and usage.variety > 0.9:
        return "summary"
    if not common:
        return ""
    # Initials can be the codes of rare languages, and a round price can be a year.
    if usage.share(lambda text: marc_language(text) in ("spa", "por", "eng", "fre")) > 0.8:
        return "language"
    round_share = usage.share(lambda text: text.endswith("0"))
    return "year" if usage.share(_YEAR.fullmatch) > 0.7 and round_share < 0.5 else ""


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


def _is_wordy(text: str) -> bool:
    return sum(map(str.isalpha, text)) > len(text) / 2


def _is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text)) and text.partition(",")[2].lstrip()[0].isupper()


def _is_title(text: str) -> bool:
    return (
        3 < len(text) < 300
        and _is_wordy(text)
        and not (_NOT_A_TITLE.search(text) or _is_name(text))
    )
