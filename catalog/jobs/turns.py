"""Which job runs next. Short jobs pass long ones, and libraries take turns."""

from django.db.models import Max

from catalog.jobs.tasks import is_short, kind_of
from catalog.models import Job
from catalog.models.jobs import UNFINISHED
from catalog.models.locks import IMPORT_LOCK, JOB_LOCK, ids_held


def ready_jobs(*, only_short: bool = False) -> list[int]:
    """Those that no runner holds and that need not wait for another, the next one first."""
    unfinished = Job.objects.filter(state__in=UNFINISHED).defer("arguments", "label")
    if not (jobs := list(unfinished.order_by("id"))):
        return []
    running, locked = ids_held(JOB_LOCK), ids_held(IMPORT_LOCK, by_others=True)
    on_a_long_job = {job.organisation_id for job in jobs if job.pk in running and not is_short(job)}
    ready = []
    for job in jobs:
        can_start = job.pk not in running
        if kind_of(job).locks_library:
            can_start &= locked.isdisjoint({job.organisation_id, job.waits_for})
            locked.add(job.organisation_id)  # its later jobs keep their order
        if not is_short(job):
            can_start &= not only_short and job.organisation_id not in on_a_long_job
        if can_start:
            ready.append(job)
    last_turns = _last_turns({job.organisation_id for job in ready})
    ready.sort(key=lambda job: (not is_short(job), last_turns.get(job.organisation_id, 0)))
    return [job.pk for job in ready]


def _last_turns(organisation_ids: set[int]) -> dict[int, float]:
    started = Job.objects.filter(organisation__in=organisation_ids).exclude(started_at=None)
    latest = started.values_list("organisation").annotate(Max("started_at"))
    return {id_: moment.timestamp() for id_, moment in latest}
