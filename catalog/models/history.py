from collections import defaultdict
from collections.abc import Collection

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.models.imports import Import
from catalog.models.organisations import Organisation
from catalog.models.people import Person


class Batch(models.Model):
    """One change to many records, which can be undone as a whole."""

    class State(models.TextChoices):
        PLANNING = "planning", _("Preparing the preview")
        PREVIEWED = "previewed", _("Not applied yet")
        APPLYING = "applying", _("Partly applied")
        APPLIED = "applied", _("Applied")
        UNDOING = "undoing", pgettext_lazy("batch", "Partly undone")
        UNDONE = "undone", pgettext_lazy("batch", "Undone")

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="batches")
    person = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")
    summary = models.JSONField()  # a Problem: what was done, in translatable words
    recipe = models.JSONField(null=True)  # see catalog.actions.batches.recipes
    state = models.CharField(max_length=10, choices=State, default=State.APPLIED)
    selected = models.PositiveIntegerField(default=0)
    undoes = models.OneToOneField("self", models.CASCADE, null=True, related_name="undoing")
    made_at = models.DateTimeField(auto_now_add=True)
    undone_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"batch {self.pk}"


class BatchEntry(models.Model):
    """What a batch is to do, or did, to a record. One that it would not change has no entry."""

    class Outcome(models.TextChoices):
        PLANNED = "planned"
        REFUSED = "refused"
        STALE = "stale"  # edited between the preview and its turn
        CHANGED = "changed"
        RESTORED = "restored"
        LEFT_ALONE = "left_alone"  # by the undo

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="entries", db_index=False)
    record = models.ForeignKey("CatalogRecord", models.CASCADE, related_name="+", db_index=False)
    version = models.PositiveIntegerField()  # the one that was previewed
    outcome = models.CharField(max_length=10, choices=Outcome)
    problem = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["batch", "record"], name="one_batch_entry")]

    def __str__(self) -> str:
        return f"batch {self.batch_id}, record {self.record_id}"


class RevisionQuerySet(models.QuerySet["Revision"]):
    def of_versions(self, versions: Collection[tuple[int, int]]) -> "RevisionQuerySet":
        """Each pair is a record's id and one of its versions."""
        records = defaultdict(list)
        for record_id, version in versions:
            records[version].append(record_id)
        each = (models.Q(version=version, record_id__any=ids) for version, ids in records.items())
        return self.filter(models.Q(*each, _connector=models.Q.OR)) if records else self.none()


class Revision(models.Model):
    """An earlier state of a record and its items, with who ended it, when and by what."""

    record = models.ForeignKey(
        "CatalogRecord", models.CASCADE, related_name="revisions", db_index=False
    )
    version = models.PositiveIntegerField()
    state = models.JSONField()  # see catalog.storage.state
    replaced_at = models.DateTimeField()
    replaced_by = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")
    job = models.ForeignKey(Import, models.SET_NULL, null=True, related_name="revisions")
    batch = models.ForeignKey(Batch, models.SET_NULL, null=True, related_name="revisions")

    objects = RevisionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "version"], name="one_revision")]

    def __str__(self) -> str:
        return f"record {self.record_id}, version {self.version}"
