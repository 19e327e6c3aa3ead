"""Keeps the other end of a record's links in step when the record is saved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from catalog.actions.records.stamp_record import stamped
from catalog.formats.base import Format
from catalog.formats.common.copy_fields import with_fields_in_order
from catalog.formats.worksheets.automatic import Occasion
from catalog.formats.worksheets.editing import Cited
from catalog.formats.worksheets.link_fields import answered, links_by_place
from catalog.models import CatalogRecord, Organisation, RecordLink
from catalog.records.description import Description
from catalog.records.links import Link, LinkKind
from catalog.records.record import Field, Record
from catalog.storage.derivation import derive
from catalog.storage.state import RecordState
from catalog.storage.writer import Writer


class Before(NamedTuple):
    """A record as it was, before the save."""

    cited: Cited
    links: Sequence[RecordLink]

    @classmethod
    def of(cls, format_: Format, row: CatalogRecord) -> "Before":
        return cls(cited(format_, row), list(row.links.all()))


def cited(format_: Format, row: CatalogRecord) -> Cited:
    """An unpublished record is cited by number alone, lest its title show through the link."""
    description = derive(format_, row.content, ()).description if row.published else Description()
    return Cited(format_.to_editable(row.content), row.control_number, description)


def find_target(
    library: Organisation, format_: Format, link: Link, source: CatalogRecord | None
) -> CatalogRecord | None:
    records = CatalogRecord.objects.live().filter(library=library, format=format_.code)
    if source:
        records = records.exclude(pk=source.pk)
    if link.key_type == "mfn":
        records = records.exclude(numbering=CatalogRecord.Numbering.OWN)
    column = "issn" if link.key_type == "issn" else "control_number"
    found = list(records.filter(**{column: link.key})[:2])
    return found[0] if len(found) == 1 else None


@dataclass(slots=True)
class OtherEnds:
    """The records that `row`, already written in this transaction, is or was linked with."""

    writer: Writer
    format: Format
    row: CatalogRecord
    occasion: Occasion

    def keep_in_step(self, before: Before | None = None) -> None:
        source = cited(self.format, self.row)
        earlier = {(each.kind, each.key): each.target_id for each in before.links} if before else {}
        stated = {
            (link.kind.value, link.key): (source.record.fields[place], link)
            for place, links in links_by_place(self.format, source.record).items()
            for link in links
        }
        added = [
            (own, link, target.pk)
            for identity, (own, link) in stated.items()
            if identity not in earlier
            and (target := find_target(self.row.library, self.format, link, self.row))
        ]
        kept = {(each.kind.value, each.key) for each in self.format.links(source.record)}
        still_linked = {target for identity, target in earlier.items() if identity in kept}
        respelt = {(link.kind.value, target) for _, link, target in added}
        for (kind, _), target_id in earlier.items():
            if target_id and target_id not in still_linked and (kind, target_id) not in respelt:
                self._rewrite_links_here(target_id, self.format.editing.unlinked)
        if before:
            self._follow_renaming(before.cited, source)
        for own, link, target_id in added:
            self._answer(own, link, source, CatalogRecord.objects.get(pk=target_id))

    def _answer(self, own: Field, link: Link, source: Cited, target: CatalogRecord) -> None:
        if target.links.filter(target=self.row).exists():
            return
        editable = self.format.to_editable(target.content)
        answer = answered(self.format, own, link, source, editable)
        if answer is None or answer.fields == editable.fields:
            return
        if link.kind == LinkKind.HOST and not target.links.filter(kind=LinkKind.CHILD).exists():
            # A list of parts that starts now must not seem to disown those that came before.
            answer = with_fields_in_order(answer, self._answers_to_parts(target, editable))
        self._save(target, answer)

    def _answers_to_parts(self, host: CatalogRecord, editable: Record) -> list[Field]:
        links = host.incoming_links.filter(kind=LinkKind.HOST, source__deleted_at__isnull=True)
        answers = []
        for stored in links.exclude(source=self.row).select_related("source"):
            part, link = cited(self.format, stored.source), stored.as_link()
            own = part.record.first(link.tag)
            if own and (back := self.format.editing.link_back(own, link, part, editable)):
                answers.append(back)
        return answers

    def _follow_renaming(self, old: Cited, new: Cited) -> None:
        """A new number goes into every link to the record; a new title, into those not retyped."""
        is_renumbered = old.number != new.number
        if not is_renumbered and old.description == new.description:
            return
        link_field = self.format.editing.link_field

        def renamed(own: Field) -> Field:
            follows = is_renumbered or link_field(own, old) == own
            return (link_field(own, new) or own) if follows else own

        incoming = RecordLink.objects.filter(target=self.row)
        if not is_renumbered:
            incoming = incoming.filter(key_type="control_number")
        for source_id in set(incoming.values_list("source", flat=True)):
            self._rewrite_links_here(source_id, renamed)

    def _rewrite_links_here(self, other_id: int, rewrite: Callable[[Field], Field | None]) -> None:
        """A field that also names other records, as a merger's may, is left alone."""
        other = CatalogRecord.objects.get(pk=other_id)
        here = set(other.links.filter(target=self.row).values_list("kind", "key"))
        editable = self.format.to_editable(other.content)
        places = {
            place
            for place, links in links_by_place(self.format, editable).items()
            if all((link.kind.value, link.key) in here for link in links)
        }
        rewritten = (
            rewrite(field) if place in places else field
            for place, field in enumerate(editable.fields)
        )
        fields = [field for field in rewritten if field]
        if fields != editable.fields:
            self._save(other, editable.with_fields(fields))

    def _save(self, other: CatalogRecord, editable: Record) -> None:
        occasion = replace(self.occasion, number=other.control_number)
        editable = stamped(self.format, editable, occasion, is_new=False)
        content = self.format.from_editable(editable, other.content)
        state = replace(RecordState.of(other), content=content, edited_by_hand=True)
        self.writer.save(other, state)
