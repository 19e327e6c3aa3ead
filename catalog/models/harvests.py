"""Libraries that are fed from another catalogue over OAI-PMH."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.imports import Import
from catalog.models.jobs import Job
from catalog.models.organisations import Organisation


class Feed(models.Model):
    """Where one library's records are harvested from, and how far that has got."""

    class Interval(models.IntegerChoices):
        HOURLY = 1, _("Every hour")
        DAILY = 24, _("Every day")
        WEEKLY = 168, _("Every week")
        ON_DEMAND = 0, _("Only when someone asks")

    library = models.ForeignKey(Organisation, models.CASCADE, related_name="feeds")
    url = models.CharField(max_length=500)
    set_spec = models.CharField(_("OAI set"), max_length=200, blank=True)
    prefix = models.CharField(_("metadata prefix"), max_length=100, blank=True)
    hours = models.PositiveSmallIntegerField(_("how often"), choices=Interval, default=24)
    enabled = models.BooleanField(_("Enabled"), default=False)
    # By the repository's clock. Only a harvest that succeeds moves it.
    complete_until = models.DateTimeField(null=True)
    next_at = models.DateTimeField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")  # the latest

    def __str__(self) -> str:
        return self.url

    @property
    def is_being_harvested(self) -> bool:
        return self.job is not None and self.job.is_unfinished


class Harvest(models.Model):
    feed = models.ForeignKey(Feed, models.CASCADE, related_name="harvests")
    state = models.CharField(max_length=10, choices=Job.State, default=Job.State.RUNNING)
    started_at = models.DateTimeField(auto_now_add=True)
    since = models.DateTimeField(null=True)  # none when everything was asked for
    imported = models.ForeignKey(Import, models.SET_NULL, null=True, related_name="harvests")
    withdrawn = models.PositiveIntegerField(default=0)
    spared = models.PositiveIntegerField(default=0)  # changed or deleted there, but edited here
    problem = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"harvest {self.pk}"


class HarvestedRecord(models.Model):
    """Which OAI identifier is which record."""

    feed = models.ForeignKey(Feed, models.CASCADE, related_name="records", db_index=False)
    identifier = models.TextField()
    control_number = models.TextField()  # the 001 under which it is imported
    record = models.ForeignKey("CatalogRecord", models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["feed", "identifier"], name="one_oai_identifier")
        ]
        indexes = [models.Index(fields=["control_number"], name="harvested_number")]

    def __str__(self) -> str:
        return self.identifier
