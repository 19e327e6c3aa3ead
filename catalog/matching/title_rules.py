"""Rules about what the title says: its words, numbers, part and subtitle."""

from collections import Counter

from rapidfuzz import fuzz

from catalog.matching import findings
from catalog.matching.findings import Finding
from catalog.matching.profile import Profile
from catalog.matching.shared_facts import Shared
from catalog.matching.vocabulary import GENERIC_TITLE_WORDS
from catalog.matching.wording import missing_from

_DISTINCTIVE_WORDS = 3
_SIMILAR_PERCENT = 88


def is_generic(profile: Profile) -> bool:
    return bool(profile.title) and GENERIC_TITLE_WORDS.issuperset(profile.title.split())


def is_distinctive(profile: Profile) -> bool:
    return sum(w not in GENERIC_TITLE_WORDS for w in profile.title.split()) >= _DISTINCTIVE_WORDS


def title(a: Profile, b: Profile, shared: Shared) -> Finding:
    if not (a.title or a.numbers) or not (b.title or b.numbers):
        return findings.TITLE_MISSING
    if a.title == b.title or _all_words(a) == _all_words(b):
        return _equal_titles(a, b)
    only_a, only_b = _own_words(a.title, b), _own_words(b.title, a)
    if only_a and only_b:
        alike = fuzz.ratio(a.title, b.title) >= _SIMILAR_PERCENT and shared.printing
        return findings.TITLE_SIMILAR if alike else findings.TITLE_DIFFERS
    if only_a or only_b:
        return _longer_title(a, b, shared) if only_a else _longer_title(b, a, shared)
    if is_generic(a) or is_generic(b):
        return findings.TITLE_GENERIC
    # "Historia de la filosofía" is not "Filosofía de la historia".
    if sorted(a.title.split()) == sorted(b.title.split()):
        return findings.TITLE_SIMILAR
    return findings.TITLE_MISTYPED


def _equal_titles(a: Profile, b: Profile) -> Finding:
    if is_distinctive(a) or is_distinctive(b):
        return findings.TITLE_DISTINCTIVE
    told_apart = a.subtitle == b.subtitle and " " in a.subtitle
    generic = is_generic(a) and is_generic(b) and not told_apart
    return findings.TITLE_GENERIC if generic else findings.TITLE_SAME


def _longer_title(longer: Profile, shorter: Profile, shared: Shared) -> Finding:
    names = " ".join(longer.people + shorter.people + longer.bodies + shorter.bodies).split()
    names += " ".join(longer.publishers + shorter.publishers).split()
    if not missing_from(_own_words(longer.title, shorter), names):
        return findings.TITLE_FULLER  # "Poesías" and "Poesías de Bécquer"
    # The extra words read as a subtitle only if they come last and nothing stands in their place.
    continues = longer.title.startswith(shorter.title) and not _own_words(shorter.subtitle, longer)
    telling = shared.identifier or (" " in shorter.title and not shorter.numbers)
    if shared.printing and telling and (continues or _is_mostly(shorter, longer)):
        return findings.TITLE_FULLER
    return findings.TITLE_LONGER


def _is_mostly(shorter: Profile, longer: Profile) -> bool:
    return len(_own_words(longer.title, shorter)) * 6 <= len(shorter.title.split())


def _all_words(profile: Profile) -> list[str]:
    return f"{profile.title} {profile.part} {profile.subtitle}".split()


def _own_words(text: str, other: Profile) -> list[str]:
    return missing_from(text.split(), _all_words(other))


def subtitle(a: Profile, b: Profile, shared: Shared) -> Finding | None:
    """Cataloguers shorten subtitles, so only words on both sides make a difference."""
    if not (a.subtitle and b.subtitle):
        return None
    if not (_own_words(a.subtitle, b) and _own_words(b.subtitle, a)):
        return findings.SUBTITLE_SAME
    if shared.identifier and shared.pages:
        return findings.SUBTITLE_REWORDED
    return findings.SUBTITLE_DIFFERS


def part(a: Profile, b: Profile, shared: Shared) -> Finding | None:
    if a.part == b.part:
        return None
    only_a, only_b = _own_words(a.part, b), _own_words(b.part, a)
    if only_a and only_b:
        return findings.PART_DIFFERS
    # The same volume number, with its name given by only one.
    same_volume = a.volume == b.volume != "" and not (a.part and b.part)
    return findings.PART_IN_ONE if (only_a or only_b) and not same_volume else None


def numbers(a: Profile, b: Profile, shared: Shared) -> Finding | None:
    for one, other, finding in (
        (a.volume, b.volume, findings.VOLUME_DIFFERS),
        (a.part_number, b.part_number, findings.VOLUME_DIFFERS),
        (a.grade, b.grade, findings.GRADE_DIFFERS),
    ):
        if one and other and one != other:
            return finding.between(one, other)
    if (a.numbers, a.subtitle_numbers) == (b.numbers, b.subtitle_numbers):
        return None
    in_a, in_b = _all_numbers(a), _all_numbers(b)
    if (only_a := in_a - in_b) and (only_b := in_b - in_a):
        return findings.NUMBER_DIFFERS.between(" ".join(only_a), " ".join(only_b))
    unmatched = (Counter(a.numbers.split()) - in_b) + (Counter(b.numbers.split()) - in_a)
    # "Matemática : 4" gives its grade as a subtitle.
    for one, other in ((a, in_b), (b, in_a)):
        if not one.subtitle:
            unmatched += Counter(one.subtitle_numbers.split()) - other
    if unmatched:
        return findings.NUMBER_IN_ONE.between(*unmatched)
    reordered = a.numbers != b.numbers and sorted(a.numbers.split()) == sorted(b.numbers.split())
    return findings.NUMBERS_REORDERED if reordered and not a.volume == b.volume != "" else None


def _all_numbers(profile: Profile) -> Counter[str]:
    return Counter(f"{profile.numbers} {profile.subtitle_numbers}".split())


def companion(a: Profile, b: Profile, shared: Shared) -> Finding | None:
    """Here a blank is not unknown: a textbook does not say that it is not the teacher's guide."""
    if a.companion == b.companion:
        return None
    maybe_left_out = not (a.companion and b.companion) and shared.identifier and shared.pages
    return findings.COMPANION_IN_ONE if maybe_left_out else findings.COMPANION_DIFFERS
