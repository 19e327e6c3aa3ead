from django.db import models

from catalog.models.imports import Import
from catalog.models.organisations import Organisation
from catalog.models.people import Person


class Batch(models.Model):
    """One change to many records, which can be undone as a whole."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="batches")
    person = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")
    summary = models.JSONField()  # a Problem: what was done, in translatable words
    made_at = models.DateTimeField(auto_now_add=True)
    undone_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"batch {self.pk}"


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

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "version"], name="one_revision")]

    def __str__(self) -> str:
        return f"record {self.record_id}, version {self.version}"
