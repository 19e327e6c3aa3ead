"""The titles that one title's records are linked to, from either end."""

from typing import NamedTuple

from catalog.models import RecordLink, Title
from catalog.records.links import SERIAL_OPPOSITES, LinkKind
from opac.title_data import PublicTitle

_MOST_EDITIONS = 12
_UPWARD = (LinkKind.HOST, LinkKind.WHOLE)


class TitleLinks(NamedTuple):
    sources: list[int]  # the books or serials that it is in
    parts: list[int]  # its analytics
    relatives: list[tuple[LinkKind, int]]  # what each title is to this one
    other_edition_records: set[int]  # its own subordinate records that describe an edition


def links_of(title: PublicTitle) -> TitleLinks:
    public = RecordLink.objects.filter(source__visible=True, target__visible=True)
    outward = public.filter(source__title_id=title.id).values_list(
        "kind", "target__title_id", "source_id"
    )
    inward = public.filter(target__title_id=title.id).values_list("kind", "source__title_id")
    sources, parts, relatives, editions = [], [], [], set()
    for kind, other, record_id in outward:
        if kind == LinkKind.MOTHER:
            editions.add(record_id)
        elif kind in _UPWARD:
            sources.append(other)
        elif kind == LinkKind.CHILD:
            parts.append(other)
        elif kind in SERIAL_OPPOSITES:
            relatives.append((LinkKind(kind), other))
    for kind, other in inward:
        if kind in _UPWARD:
            parts.append(other)
        elif kind == LinkKind.CHILD:
            sources.append(other)
        elif kind in SERIAL_OPPOSITES:
            relatives.append((SERIAL_OPPOSITES[LinkKind(kind)], other))
    return TitleLinks(
        sorted(set(sources) - {title.id}),
        sorted(set(parts) - {title.id}),
        [each for each in dict.fromkeys(relatives) if each[1] != title.id],
        editions,
    )


def other_editions(title_id: int) -> list[int]:
    """The other public titles of the same work."""
    work = Title.objects.filter(pk=title_id).values("work_key")[:1]
    editions = Title.objects.filter(work_key=work, records__visible=True).exclude(pk=title_id)
    return list(editions.order_by("-id").values_list("id", flat=True).distinct()[:_MOST_EDITIONS])
