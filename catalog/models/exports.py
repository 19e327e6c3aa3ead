from django.db import models

from catalog.models.files import StoredFile
from catalog.models.organisations import Organisation


class Export(models.Model):
    """A file of records to download, with what could not be written. It goes with its file."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="exports")
    file = models.OneToOneField(StoredFile, models.CASCADE, related_name="+")
    is_finished = models.BooleanField(default=False)
    written = models.PositiveIntegerField(default=0)
    left_out = models.PositiveIntegerField(default=0)
    causes = models.JSONField(default=list)  # [a Problem of each kind, its number of records]
    advice = models.JSONField(default=list, db_default=[])  # what its target needs set up first

    def __str__(self) -> str:
        return f"export {self.pk}"


class ExportNote(models.Model):
    """Why a record was left out of an export, or is not there exactly as it is here."""

    export = models.ForeignKey(Export, models.CASCADE, related_name="notes")
    record = models.ForeignKey(
        "CatalogRecord", models.DO_NOTHING, related_name="+", db_index=False, db_constraint=False
    )
    is_left_out = models.BooleanField()
    problems = models.JSONField()

    def __str__(self) -> str:
        return f"record {self.record_id} in export {self.export_id}"
