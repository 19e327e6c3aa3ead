"""Reads records' earlier states."""

from collections.abc import Sequence

from catalog.models import Revision
from catalog.storage.state import RecordState


def states_at(versions: Sequence[tuple[int, int]]) -> dict[int, RecordState]:
    """Each record's state at the given version, unless that is still its current one."""
    if not versions:
        return {}
    stored = Revision.objects.of_versions(versions).values_list("record", "state")
    return {id_: RecordState.from_json(state) for id_, state in stored}
