from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from catalog.models import Import
from catalog.models.jobs import UNFINISHED
from catalog.models.locks import IMPORT_LOCK, try_until_commit

_TIME_TO_START = timedelta(minutes=1)


def close_interrupted_imports() -> None:
    """Marks as failed those whose process died. What they stored stays, and can be undone."""
    never_started = Q(state=Import.State.WAITING, started_at__lt=timezone.now() - _TIME_TO_START)
    unfinished = Import.objects.filter(Q(state=Import.State.RUNNING) | never_started)
    # An upload's job is run again, and goes on with its import.
    unattended = unfinished.exclude(upload__job__state__in=UNFINISHED)
    for library_id in set(unattended.values_list("library", flat=True)):
        with transaction.atomic():
            # A live import holds this lock.
            if try_until_commit(IMPORT_LOCK, library_id):
                unattended.filter(library=library_id).update(state=Import.State.FAILED)
