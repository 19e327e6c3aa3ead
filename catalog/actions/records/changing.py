"""The start of every change that a person makes to one record."""

from collections.abc import Iterator
from contextlib import contextmanager

from catalog.actions.permissions import Actor, person_of, require_role
from catalog.models import CatalogRecord
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop
from catalog.storage.writer import Writer, writing

_CHANGED = gettext_noop(
    "Someone changed this record after you opened the page, so nothing was saved. "
    "Look at what changed and try again."
)
_IN_THE_BIN = gettext_noop("This record is in the bin. Bring it back before changing it.")


class VersionConflict(ProblemError):
    def __init__(self) -> None:
        super().__init__(Problem("conflict", _CHANGED, blocking=True))


@contextmanager
def changing(
    actor: Actor, record: CatalogRecord, version: int
) -> Iterator[tuple[Writer, CatalogRecord]]:
    """The record as it is now, provided that it is still the `version` that the person saw."""
    require_role(actor, record.library, Role.CATALOGUER)
    with writing(person_of(actor)) as writer:
        row = CatalogRecord.objects.select_related("library").get(id=record.pk)
        if row.deleted_at:
            raise ProblemError.of("in-the-bin", _IN_THE_BIN)
        if row.version != version:
            raise VersionConflict
        yield writer, row
