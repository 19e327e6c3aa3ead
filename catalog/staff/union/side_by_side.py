"""Two public descriptions in one table, with their differences marked."""

from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from django.utils.translation import gettext, gettext_noop

from catalog.actions.titles.permissions import shown_to
from catalog.matching.editions.compare import compare
from catalog.matching.editions.findings import Effect
from catalog.matching.editions.profile import Profile
from catalog.models import CatalogRecord, Organisation
from catalog.records.description import Description
from catalog.records.material import MATERIALS
from catalog.records.text import folded_phrase
from catalog.search.facets.definitions import code_label

_MOST_WORDS = 150


class Word(NamedTuple):
    text: str
    differs: bool


class Line(NamedTuple):
    label: str
    sides: tuple[list[Word], list[Word]]
    matters: bool  # the rules doubt or veto on this


def _listed(texts: Iterable[str]) -> str:
    return " ; ".join(texts)


def _languages(found: Description) -> str:
    return _listed(code_label("language", code) for code in found.languages)


def _carrier(found: Description) -> str:
    kind = gettext(MATERIALS.get(found.material, found.material))
    return _listed(filter(None, [kind, found.medium, gettext("Online") if found.online else ""]))


# Label, the aspects of a comparison that the line shows, and its text.
_LINES: tuple[tuple[str, str, Callable[[Description], str]], ...] = (
    (gettext_noop("Title"), "title subtitle number volume grade part companion", lambda d: d.title),
    (
        gettext_noop("Author"),
        "author",
        lambda d: _listed(each.name for each in d.authors) or d.responsibility,
    ),
    (gettext_noop("Edition"), "edition", lambda d: d.edition),
    (gettext_noop("Place"), "place", lambda d: _listed(d.places)),
    (gettext_noop("Publisher"), "publisher", lambda d: _listed(d.publishers)),
    (gettext_noop("Year"), "year", lambda d: str(d.year or "")),
    (gettext_noop("Physical description"), "extent", lambda d: d.physical),
    (gettext_noop("Series"), "series", lambda d: _listed(each.statement for each in d.series)),
    (gettext_noop("ISBN or ISSN"), "isbn issn", lambda d: _listed(d.isbns + d.issns)),
    (gettext_noop("Report number"), "report", lambda d: _listed(d.report_numbers)),
    (gettext_noop("Published in"), "host", lambda d: d.source),
    (gettext_noop("Language"), "language", _languages),
    (gettext_noop("Kind of material"), "carrier", _carrier),
    (gettext_noop("Subjects"), "", lambda d: _listed(d.subjects)),
    (gettext_noop("Notes"), "", lambda d: _listed(each.text for each in d.notes)),
)


def side_by_side(
    organisation: Organisation, one: CatalogRecord, other: CatalogRecord
) -> dict[str, Any]:
    """What staff/union/pair.html needs."""
    found = compare(Profile.from_json(one.profile), Profile.from_json(other.profile))
    grave = found.aspects(Effect.VETO, Effect.DOUBT)
    left, right = one.description, other.description
    own = set(organisation.libraries().values_list("id", flat=True))
    reasons = [(each.tag in found.differences, each.render(gettext)) for each in found.reasons]
    return {
        "sides": [
            {
                "row": row,
                "is_own": row.library_id in own,
                "more": shown_to(organisation).filter(title=row.title_id).count() - 1,
            }
            for row in (one, other)
        ],
        "lines": [
            Line(gettext(label), _marked(text(left), text(right)), bool(grave & {*aspects.split()}))
            for label, aspects, text in _LINES
            if text(left) or text(right)
        ],
        "against": [text for differs, text in reasons if differs],
        "in_favour": [text for differs, text in reasons if not differs],
    }


def _marked(one: str, other: str) -> tuple[list[Word], list[Word]]:
    """Case, accents and punctuation are no difference."""
    left, right = _words(one), _words(other)
    matcher = SequenceMatcher(None, [*map(folded_phrase, left)], [*map(folded_phrase, right)])
    marked: tuple[list[Word], list[Word]] = [], []
    for change, start, end, other_start, other_end in matcher.get_opcodes():
        for side, run in zip(marked, (left[start:end], right[other_start:other_end]), strict=True):
            if text := " ".join(run):
                side.append(Word(text, change != "equal" and bool(folded_phrase(text))))
    return marked


def _words(text: str) -> list[str]:
    """The end of a very long text is compared in one piece."""
    return text.split(maxsplit=_MOST_WORDS)
