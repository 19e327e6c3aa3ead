"""Copies with the few facts of their record that labels, registers and shelf checks show."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F, QuerySet

from catalog.models import Item
from catalog.printing.entries import completed
from catalog.records.description import Description, joined


class Volume(NamedTuple):
    item: Item
    description: Description
    is_in_bin: bool

    @property
    def call_number(self) -> str:
        return self.item.call_number or " ".join(self.description.call_number)

    @property
    def author(self) -> str:
        return author.name if (author := self.description.main_author) else ""

    @property
    def title(self) -> str:
        return joined(". ", self.description.title, self.item.volume)


def volumes(items: QuerySet[Item]) -> Iterator[Volume]:
    """In inventory order, with the unnumbered ones first."""
    rows = items.annotate(
        own=F("record__described"),
        inherited=F("record__parent__described"),
        deleted_at=F("record__deleted_at"),
    )
    for item in rows.order_by("inventory_key", "id").iterator():
        description = Description.from_json(item.own)
        if item.inherited:
            description = completed(description, Description.from_json(item.inherited))
        del item.own, item.inherited
        yield Volume(item, description, item.deleted_at is not None)
