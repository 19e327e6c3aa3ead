from datetime import timedelta

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from catalog.actions.harvests.running import run_harvest
from catalog.actions.permissions import OPERATOR, Actor, person_of, require_role
from catalog.jobs.queue import enqueue
from catalog.models import Feed, Job
from catalog.models.jobs import UNFINISHED
from catalog.models.people import Role
from catalog.records.problems import Problem, ProblemError, gettext_noop


@transaction.atomic
def queue_harvest(actor: Actor, feed: Feed, *, everything: bool = False) -> Job:
    """A feed has one harvest at a time; if one is under way, that is the one returned."""
    require_role(actor, feed.library, Role.CATALOGUER)
    feed = Feed.objects.select_for_update().get(id=feed.pk)
    if not feed.enabled:
        raise ProblemError.of("not-enabled", gettext_noop("The server is not enabled."))
    if feed.job and feed.job.is_unfinished:
        return feed.job
    message = gettext_noop("Harvesting the records of %(name)s")
    feed.job = enqueue(
        run_harvest,
        feed.library,
        person_of(actor),
        Problem("harvest", message, {"name": feed.library.name}),
        {"feed": feed.pk, "everything": everything},
    )
    feed.next_at = timezone.now() + timedelta(hours=feed.hours)
    feed.save(update_fields=["job", "next_at"])
    return feed.job


@transaction.atomic
def queue_due_harvests() -> None:
    """Every node calls this; the row locks let only one of them queue each harvest.

    They are queued one at a time, to leave a job runner free for people's own work.
    """
    if Feed.objects.filter(job__state__in=UNFINISHED).exists():
        return
    is_due = Q(next_at=None) | Q(next_at__lte=timezone.now())
    due = Feed.objects.filter(is_due, enabled=True, hours__gt=0)
    if feed := due.select_for_update().order_by(F("next_at").asc(nulls_first=True)).first():
        queue_harvest(OPERATOR, feed)
