"""The numbers, dates and names that saving a worksheet adds to a record."""

from django.db.models import BigIntegerField, Max
from django.db.models.functions import Cast
from django.utils import timezone

from catalog.actions.permissions import Actor, person_of
from catalog.formats.base import Format
from catalog.formats.worksheets.automatic import (
    ON_EVERY_SAVE,
    ON_FIRST_SAVE,
    Occasion,
    automatic_places,
    fill_automatic,
)
from catalog.models import CatalogRecord, Organisation
from catalog.records.record import Record


def occasion_of(actor: Actor, library: Organisation, format_: Format, number: str = "") -> Occasion:
    person = person_of(actor)
    operator = (person.get_short_name() or person.username) if person else ""
    return Occasion(timezone.localtime(), operator, _name_in_records(library, format_), number)


def stamped(format_: Format, record: Record, occasion: Occasion, *, is_new: bool) -> Record:
    """Takes and gives the editable shape."""
    record = format_.stamp(
        record,
        control_number=occasion.number,
        agency=occasion.library,
        now=occasion.now,
        is_new=is_new,
    )
    return fill_automatic(format_, record, occasion, ON_FIRST_SAVE if is_new else ON_EVERY_SAVE)


def take_next_number(library: Organisation, format_: Format) -> str:
    """Call it inside `writing`. Imported records bring numbers that `last_number` never saw."""
    counter = Organisation.objects.filter(pk=library.pk)
    last = counter.values_list("last_number", flat=True).get()
    records = CatalogRecord.objects.filter(library=library)
    width = format_.editing.number_width
    spellings = {str(last + 1), str(last + 1).zfill(width)}
    if not last or records.filter(control_number__in=spellings).exists():
        numbered = records.filter(control_number__regex=r"^0*[0-9]{1,8}$")
        highest = numbered.aggregate(number=Max(Cast("control_number", BigIntegerField())))
        last = max(last, highest["number"] or 0)
    last += 1
    while records.filter(control_number=str(last)).exists():
        last += 1
    counter.update(last_number=last)
    return str(last).zfill(width)


def _name_in_records(library: Organisation, format_: Format) -> str:
    """An ISIS base has its own name for the library (`15-9`); a MARC 003 may be a supplier's."""
    place = next(automatic_places(format_.definition, {"library"}), None)
    if place is None or format_.editable_syntax == "marc":
        return library.code
    records = CatalogRecord.objects.live().filter(library=library, format=format_.code)
    latest = records.order_by("-id").only("fields", "leader", "numbering", "control_number").first()
    tag, code, _ = place
    return (format_.to_editable(latest.content).text(tag, code) if latest else "") or library.code
