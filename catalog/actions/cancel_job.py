from django.utils import timezone

from catalog.actions.permissions import Actor, person_of, require_role
from catalog.models import Job
from catalog.models.jobs import UNFINISHED
from catalog.models.people import Role


def cancel_job(actor: Actor, job: Job) -> None:
    """A running job stops at its next report of progress."""
    is_own = job.person is not None and job.person == person_of(actor)
    require_role(actor, job.organisation, Role.VIEWER if is_own else Role.CATALOGUER)
    unfinished = Job.objects.filter(id=job.pk, state__in=UNFINISHED)
    unfinished.update(state=Job.State.CANCELLED, finished_at=timezone.now())
