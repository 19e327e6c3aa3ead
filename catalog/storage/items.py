from collections.abc import Iterable, Sequence
from operator import attrgetter

from catalog.models import Item
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import insert_rows, json_text
from catalog.records.copy import Copy, inventory_key

_COLUMNS = ("record_id", "library_id", "inventory_key", "extra", *COPY_COLUMNS)
_values_of = attrgetter(*COPY_COLUMNS)


def add_items(library_id: int, copies_by_record: Iterable[tuple[int, Sequence[Copy]]]) -> None:
    rows = (
        (
            record,
            library_id,
            inventory_key(each.inventory),
            json_text(each.extra),
            *_values_of(each),
        )
        for record, copies in copies_by_record
        for each in copies
    )
    insert_rows(Item, _COLUMNS, rows)


def replace_items(library_id: int, record_id: int, copies: Sequence[Copy]) -> None:
    Item.objects.filter(record=record_id).delete()
    add_items(library_id, [(record_id, copies)])
