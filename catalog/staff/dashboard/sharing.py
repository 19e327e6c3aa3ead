"""Figures about what libraries have in common. Outside the organisation, only what is public."""

from collections import Counter
from itertools import combinations

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_noop

from catalog.actions.titles.permissions import held_by, shown_to
from catalog.models import Organisation
from catalog.models.records import RecordQuerySet
from catalog.staff.dashboard.figure import Figure, Row, largest_first
from catalog.staff.dashboard.libraries import titles_by_library

# Pairs grow with the square of the libraries. Each library's own page compares it with all.
MOST_LIBRARIES_PAIRED = 30


def _held_alone(organisation: Organisation) -> RecordQuerySet:
    elsewhere = shown_to(organisation).filter(title=OuterRef("title"))
    return held_by(organisation).filter(~Exists(elsewhere.exclude(library=OuterRef("library"))))


def _unique(organisation: Organisation) -> list[Row]:
    alone = titles_by_library(_held_alone(organisation))
    titles = titles_by_library(held_by(organisation))
    return largest_first(
        [
            Row(str(id_), name, [alone.get(id_, 0), titles[id_] - alone.get(id_, 0)])
            for id_, name in organisation.libraries().values_list("id", "name")
            if id_ in titles
        ]
    )


def _overlap(organisation: Organisation) -> list[Row]:
    names = dict(Organisation.objects.values_list("id", "name"))
    if organisation.is_library:
        others = shown_to(organisation).exclude(library=organisation)
        shared = titles_by_library(others.filter(title__in=held_by(organisation).values("title")))
        rows = [
            Row(f"{organisation.pk}-{id_}", names[id_], [count]) for id_, count in shared.items()
        ]
    else:
        rows = [
            Row(f"{one}-{other}", f"{names[one]} + {names[other]}", [count])
            for one, other, count in _pairs_within(organisation)
        ]
    return largest_first(rows)


def _pairs_within(organisation: Organisation) -> list[tuple[int, ...]]:
    sizes = titles_by_library(held_by(organisation))
    largest = sorted(sizes, key=lambda id_: (-sizes[id_], id_))[:MOST_LIBRARIES_PAIRED]
    pairs: Counter[tuple[int, int]] = Counter()
    for holders, titles in held_by(organisation).filter(library__in=largest).holder_sets().items():
        pairs.update(dict.fromkeys(combinations(holders, 2), titles))
    return [(*pair, titles) for pair, titles in pairs.items()]


def _held_by_both(organisation: Organisation, key: str) -> RecordQuerySet:
    one, other = map(int, key.split("-"))
    theirs = shown_to(organisation).filter(library=other)
    return held_by(organisation).filter(library=one, title__in=theirs.values("title"))


UNIQUE = Figure(
    name="unique",
    title=gettext_noop("Titles that only one library holds"),
    note=gettext_noop("No other library of the network shows them."),
    headings=(gettext_noop("Library"), gettext_noop("Only there"), gettext_noop("Also elsewhere")),
    rows=_unique,
    records=lambda organisation, key: _held_alone(organisation).filter(library=int(key)),
)
OVERLAP = Figure(
    name="overlap",
    title=gettext_noop("Overlap between libraries"),
    note=gettext_noop(
        "A district or network compares its 30 largest libraries. "
        "A library's own figures compare it with all the others."
    ),
    headings=(gettext_noop("Libraries"), gettext_noop("Titles in common")),
    rows=_overlap,
    records=_held_by_both,
)
