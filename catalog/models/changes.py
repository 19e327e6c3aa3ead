import uuid

from django.db import models


class Catalogue(models.Model):
    """The one row that names this database, so that an index made from another is not trusted."""

    identity = models.UUIDField(default=uuid.uuid4)

    def __str__(self) -> str:
        return str(self.identity)


class Change(models.Model):
    """The change log: a record or title to index again. Ids follow commit order."""

    record_id = models.BigIntegerField(null=True)
    title_id = models.BigIntegerField(null=True)

    def __str__(self) -> str:
        return f"change {self.pk}"
