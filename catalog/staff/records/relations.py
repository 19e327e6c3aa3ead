"""The records linked to one, whichever of the two holds the link."""

from typing import NamedTuple

from django.utils.translation import gettext, gettext_noop

from catalog.models import CatalogRecord, RecordLink
from catalog.records.links import SERIAL_OPPOSITES, LinkKind

MOST_LISTED = 200
_LABELS = {
    LinkKind.HOST: gettext_noop("Is in"),
    LinkKind.MOTHER: gettext_noop("Another edition of"),
    LinkKind.OWNER: gettext_noop("Copy or volume of"),
    LinkKind.CHILD: gettext_noop("Dependent record"),
    LinkKind.WHOLE: gettext_noop("Part of"),
    LinkKind.CONTINUES: gettext_noop("Continues"),
    LinkKind.CONTINUED_BY: gettext_noop("Continued by"),
    LinkKind.MERGER_OF: gettext_noop("Merger of"),
    LinkKind.MERGED_INTO: gettext_noop("Merged into"),
    LinkKind.SPLIT_FROM: gettext_noop("Split from"),
    LinkKind.SPLIT_INTO: gettext_noop("Split into"),
    LinkKind.ABSORBED: gettext_noop("Absorbed"),
    LinkKind.ABSORBED_BY: gettext_noop("Absorbed by"),
    LinkKind.SUPPLEMENT: gettext_noop("Has the supplement"),
    LinkKind.SUPPLEMENT_TO: gettext_noop("Supplement to"),
    LinkKind.OTHER_MEDIUM: gettext_noop("In another medium"),
    LinkKind.RELATED: gettext_noop("Related to"),
}
_FROM_THE_TARGET = {
    LinkKind.HOST: gettext_noop("Contains"),
    LinkKind.MOTHER: gettext_noop("Other edition"),
    LinkKind.OWNER: gettext_noop("Copy or volume"),
    LinkKind.CHILD: gettext_noop("Depends on"),
    LinkKind.WHOLE: gettext_noop("Has the part"),
} | {kind: _LABELS[opposite] for kind, opposite in SERIAL_OPPOSITES.items()}


class Relation(NamedTuple):
    label: str
    record: CatalogRecord | None
    wanted: str = ""  # what the link names, where no record answers to it


def relations_of(row: CatalogRecord) -> list[Relation]:
    """Each other record once, under the more telling of the two ends' words."""
    outgoing = RecordLink.objects.filter(source=row).select_related("target")
    incoming = RecordLink.objects.filter(target=row, source__deleted_at=None)
    ends = [
        *((link, _LABELS, link.target) for link in outgoing[:MOST_LISTED]),
        *(
            (link, _FROM_THE_TARGET, link.source)
            for link in incoming.select_related("source")[:MOST_LISTED]
        ),
    ]
    found: dict[int, Relation] = {}
    missing = []
    for link, labels, other in sorted(ends, key=lambda end: end[0].kind == LinkKind.CHILD):
        label = gettext(labels[LinkKind(link.kind)])
        if other and not other.discarded:
            found.setdefault(other.pk, Relation(label, other))
        else:
            missing.append(Relation(label, None, link.label or link.key))
    return [*found.values(), *missing]
