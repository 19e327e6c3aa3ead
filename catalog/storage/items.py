from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter

from catalog.models import CatalogRecord, Item
from catalog.models.items import COPY_COLUMNS
from catalog.models.sql import insert_rows, json_text
from catalog.records.copy import Copy, inventory_key

_COLUMNS = ("record_id", "library_id", "inventory_key", "extra", *COPY_COLUMNS)
_values_of = attrgetter(*COPY_COLUMNS)


def add_items(copies_by_record: Iterable[tuple[int, int, Sequence[Copy]]]) -> None:
    """Each record is given as its library, its id and its copies."""
    rows = (
        (
            record,
            library_id,
            inventory_key(each.inventory),
            json_text(each.extra),
            *_values_of(each),
        )
        for library_id, record, copies in copies_by_record
        for each in copies
    )
    insert_rows(Item, _COLUMNS, rows)


def replace_items(copies_by_row: Mapping[CatalogRecord, Sequence[Copy]]) -> None:
    Item.objects.filter(record__in=list(copies_by_row)).delete()
    add_items((row.library_id, row.pk, copies) for row, copies in copies_by_row.items())
