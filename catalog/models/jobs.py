from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from catalog.models.files import StoredFile
from catalog.models.organisations import Organisation
from catalog.models.people import Person


class Job(models.Model):
    """Work for the background worker of any node."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Finished")
        CANCELLED = "cancelled", _("Cancelled")
        FAILED = "failed", _("Failed")

    task = models.TextField()  # a name in catalog.jobs.tasks
    arguments = models.JSONField(default=dict)
    label = models.JSONField()  # a Problem: what it does, in translatable words
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="jobs")
    person = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    language = models.CharField(max_length=10)
    # Every node schedules the same periodic work; this lets only one of them queue it.
    once_key = models.CharField(max_length=200, null=True, blank=True, unique=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    size = models.BigIntegerField(null=True)  # about how many records it handles
    waits_for = models.BigIntegerField(null=True)  # the library that it found in use
    progress = models.FloatField(default=0)
    output = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="+")
    next_url = models.TextField(blank=True)  # the page that shows its result
    problem = models.JSONField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["id"], condition=Q(state__in=["waiting", "running"]), name="job_unfinished"
            )
        ]

    def __str__(self) -> str:
        return f"job {self.pk}"

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED

    @property
    def is_behind_own_work(self) -> bool:
        earlier = self.organisation.jobs.filter(id__lt=self.pk, state__in=UNFINISHED)
        return self.waits_for is not None or earlier.exists()


UNFINISHED = (Job.State.WAITING, Job.State.RUNNING)
