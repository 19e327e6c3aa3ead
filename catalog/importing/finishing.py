"""What can be settled only when the whole file is in."""

from collections import defaultdict

from catalog.models import CatalogRecord, Import
from catalog.models.links import POSITION
from catalog.models.sql import select, update_rows
from catalog.records.problems import Problem, gettext_noop
from catalog.storage.writer import writing

_BATCH = 500
_MOST_NUMBERS_NAMED = 5
_SHARED_INVENTORY = gettext_noop(
    "Another copy in the library has the inventory number %(numbers)s."
)


def link_by_position(job: Import) -> None:
    """An ISO file has no MFNs, so a link to MFN 7 is tried on the file's seventh record."""
    found = select(
        """
        SELECT link.id, link.source_id, source.position, target.record_id, target.position
        FROM catalog_importentry source
        JOIN catalog_recordlink link ON link.source_id = source.record_id
        JOIN catalog_importentry target ON target.job_id = source.job_id
            AND target.position = CASE WHEN link.key ~ '^[0-9]{1,9}$' THEN link.key::int END
        WHERE source.job_id = %s AND link.key_type = %s AND link.target_id IS NULL
            AND target.record_id <> link.source_id
        ORDER BY link.id
        """,
        job.pk,
        POSITION,
    )
    for start in range(0, len(found), _BATCH):
        batch = found[start : start + _BATCH]
        positions = {row[at]: row[at + 1] for row in batch for at in (1, 3)}
        with writing(job.person, job=job) as writer:
            writer.attach([(link, target) for link, _, _, target, _ in batch], positions)


def flag_shared_inventory_numbers(job: Import) -> None:
    shared: dict[int, list[str]] = defaultdict(list)
    for record_id, number in select(
        """
        SELECT item.record_id, item.inventory
        FROM catalog_importentry entry JOIN catalog_item item USING (record_id)
        WHERE job_id = %s AND outcome IN ('created', 'updated') AND inventory_key <> '' AND EXISTS (
            SELECT FROM catalog_item other
            JOIN catalog_catalogrecord record ON record.id = other.record_id
            WHERE other.library_id = item.library_id AND other.inventory_key = item.inventory_key
                AND other.id <> item.id AND record.deleted_at IS NULL OFFSET 0
        ) ORDER BY item.id
        """,
        job.pk,
    ):
        shared[record_id].append(number)
    ids = list(shared)
    for start in range(0, len(ids), _BATCH):
        with writing(job.person, job=job) as writer:
            records = CatalogRecord.objects.only("title", "arrival_problems")
            rows = list(records.filter(id__in=ids[start : start + _BATCH]))
            for row in rows:
                numbers = ", ".join(list(dict.fromkeys(shared[row.pk]))[:_MOST_NUMBERS_NAMED])
                problem = Problem("shared-inventory", _SHARED_INVENTORY, {"numbers": numbers})
                others = [
                    each for each in row.arrival_problems or () if each["code"] != problem.code
                ]
                row.arrival_problems = [*others, problem.to_json()]
            flagged = [{"id": row.pk, "arrival_problems": row.arrival_problems} for row in rows]
            update_rows(CatalogRecord, flagged)
            writer.reindex({row.pk: row.title_id for row in rows})
