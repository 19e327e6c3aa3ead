"""The responseDate, which a harvester sends back as its next `from`."""

from datetime import UTC, datetime

from django.db.models import Max
from django.utils import timezone

from catalog.models import CatalogRecord
from catalog.models.locks import no_write_is_open

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def response_date() -> datetime:
    """No change that this answer cannot see has, or will get, an earlier datestamp.

    An open write has stamped its records already, and so has one that a replica has yet to
    receive. Datestamps follow commit order, so then the latest that can be seen is still safe.
    Call this before reading the records.
    """
    now = timezone.now()
    if no_write_is_open():
        return now
    return CatalogRecord.objects.aggregate(last=Max("updated_at"))["last"] or EPOCH
