"""Reads records' earlier states."""

from collections.abc import Sequence

import orjson

from catalog.models.sql import id_array, select
from catalog.storage.state import RecordState


def states_at(versions: Sequence[tuple[int, int]]) -> dict[int, RecordState]:
    """Each record's state at the given version, unless that is still its current one."""
    if not versions:
        return {}
    found = select(
        """
        SELECT record_id, state FROM catalog_revision
        JOIN unnest(%s::bigint[], %s::int[]) wanted (record_id, version) USING (record_id, version)
        """,
        *map(id_array, zip(*versions, strict=True)),
    )
    return {id_: RecordState.from_json(orjson.loads(state)) for id_, state in found}
