from collections.abc import Collection
from typing import cast

from django.db import models
from django.db.models import Q

from catalog.records.links import KeyType, Link, LinkKind

# An MFN in a file that records none. It means something only inside that file.
POSITION = "position"


class LinkQuerySet(models.QuerySet["RecordLink"]):
    def waiting(self) -> "LinkQuerySet":
        return self.filter(target=None)

    def touching(self, record_ids: Collection[int]) -> "LinkQuerySet":
        """From or to these records, with both ends visible."""
        either = Q(source_id__any=record_ids) | Q(target_id__any=record_ids)
        return self.filter(either, source__visible=True, target__visible=True)


class RecordLink(models.Model):
    """A reference in a record's fields, with the record that it was found to mean."""

    source = models.ForeignKey("CatalogRecord", models.CASCADE, related_name="links")
    library_id = models.BigIntegerField()
    kind = models.CharField(max_length=20)
    key_type = models.CharField(max_length=20)
    key = models.TextField()
    tag = models.TextField()
    label = models.TextField()
    target = models.ForeignKey(
        "CatalogRecord", models.SET_NULL, null=True, related_name="incoming_links", db_index=False
    )

    objects = LinkQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["target"], condition=Q(target__isnull=False), name="link_target"),
            models.Index(
                fields=["library_id", "key"], condition=Q(target__isnull=True), name="link_waiting"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"

    def as_link(self) -> Link:
        key_type = cast(KeyType, "mfn" if self.key_type == POSITION else self.key_type)
        return Link(LinkKind(self.kind), key_type, self.key, self.tag, self.label)
