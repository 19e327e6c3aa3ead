from __future__ import annotations

from collections.abc import Iterable

from django.db import models
from django.db.models import Q

from catalog.formats.base import Format
from catalog.formats.common.copy_fields import restore_copies
from catalog.models.formats import Formats, LocalFormat
from catalog.models.links import RecordLink
from catalog.models.organisations import Organisation
from catalog.models.people import Person
from catalog.models.titles import Title
from catalog.records.copy import Copy
from catalog.records.description import Description
from catalog.records.links import Linked
from catalog.records.problems import Problem
from catalog.records.record import Record, fields_from


class RecordQuerySet(models.QuerySet["CatalogRecord"]):
    def live(self) -> RecordQuerySet:
        return self.filter(deleted_at__isnull=True)

    def in_bin(self) -> RecordQuerySet:
        return self.filter(deleted_at__isnull=False, discarded=False)

    def public(self) -> RecordQuerySet:
        return self.filter(visible=True)

    def whole(self) -> RecordQuerySet:
        """With the items and link targets that `copies` and `linked` read, in few queries."""
        return self.prefetch_related("items", "links__target")


class CatalogRecord(models.Model):
    """One library's description of a document, in its own format and without its copy fields.

    Rows are never removed: a deleted one stays to tell harvesters that it is gone.
    """

    class Numbering(models.TextChoices):
        OWN = "own"
        MFN = "mfn"
        GENERATED = "generated"

    library = models.ForeignKey(
        Organisation, models.PROTECT, related_name="records", db_index=False
    )
    format = models.CharField(max_length=40)
    local_format = models.ForeignKey(
        LocalFormat, models.PROTECT, null=True, related_name="records", db_index=False
    )
    worksheet = models.CharField(max_length=40, db_default="")
    control_number = models.TextField()
    numbering = models.CharField(max_length=10, choices=Numbering)
    leader = models.TextField()
    fields = models.JSONField()  # [tag, value] pairs
    copy_layout = models.JSONField(null=True)  # see catalog.formats.common.copy_fields
    version = models.PositiveIntegerField(db_default=1)
    published = models.BooleanField()
    deleted_at = models.DateTimeField(null=True)
    discarded = models.BooleanField(db_default=False)  # deleted, and not in the bin
    created_at = models.DateTimeField()
    created_by = models.ForeignKey(
        Person, models.SET_NULL, null=True, related_name="+", db_index=False
    )
    updated_at = models.DateTimeField()

    # What the last import brought, to know the record when its file comes again.
    digest = models.BigIntegerField(null=True)
    arrival_problems = models.JSONField(null=True)
    edited_by_hand = models.BooleanField(db_default=False)

    # Worked out from the above on every write.
    title = models.ForeignKey(Title, models.PROTECT, related_name="records")
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="subordinates", db_index=False
    )
    visible = models.BooleanField()  # published and live, and so is its parent
    was_ever_visible = models.BooleanField()
    described = models.JSONField()  # the Description of its public part
    richness = models.PositiveSmallIntegerField()
    profile = models.JSONField()
    title_hash = models.BigIntegerField()
    issn = models.CharField(max_length=9)
    call_number = models.TextField()
    shelf_key = models.TextField(db_collation="C")
    rule_problems = models.JSONField(null=True)

    objects = RecordQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["library", "id"], name="record_arrival"),
            models.Index(fields=["library", "control_number"], name="record_number"),
            models.Index(fields=["library", "digest"], name="record_digest"),
            models.Index(fields=["library", "title_hash"], name="record_title_hash"),
            models.Index(fields=["library", "issn"], condition=~Q(issn=""), name="record_issn"),
            models.Index(
                fields=["library", "shelf_key", "id"],
                condition=~Q(shelf_key=""),
                name="record_shelf",
            ),
            models.Index(
                fields=["parent"], condition=Q(parent__isnull=False), name="record_parent"
            ),
            models.Index(fields=["updated_at", "id"], name="record_updated"),
        ]

    def __str__(self) -> str:
        return self.description.title or self.control_number

    @property
    def content(self) -> Record:
        has_mfn = self.numbering != self.Numbering.OWN
        mfn = int(self.control_number) if has_mfn else None
        return Record(fields_from(self.fields), self.leader, mfn)

    @property
    def description(self) -> Description:
        return Description.from_json(self.described)

    @property
    def problems(self) -> list[Problem]:
        stored = (*(self.arrival_problems or ()), *(self.rule_problems or ()))
        return [Problem.from_json(each) for each in stored]

    def copies(self) -> list[Copy]:
        return [item.as_copy() for item in self.items.all()]

    def linked(self) -> list[Linked]:
        return [
            Linked(link.as_link(), link.target.content)
            for link in self.links.all()
            if link.target and not link.target.deleted_at
        ]

    def cataloguing_format(self, formats: Formats | None = None) -> Format:
        return (formats or Formats()).get(self.library_id, self.format, self.local_format_id)

    def native(self, formats: Formats | None = None) -> Record:
        """The whole record with its copies written back: what came in, if nothing changed."""
        format_ = self.cataloguing_format(formats)
        return restore_copies(format_, self.content, self.copies(), self.copy_layout)

    def public_marc(
        self, formats: Formats | None = None, links: Iterable[RecordLink] | None = None
    ) -> Record:
        """MARC 21 for readers and other systems: nothing private, and no copies.

        `links` are the record's own, from a caller that has them already.
        """
        format_ = self.cataloguing_format(formats)
        linked = [
            Linked(link.as_link(), format_.public_part(link.target.content))
            for link in (self.links.all() if links is None else links)
            if link.target and link.target.visible
        ]
        return format_.to_marc(format_.public_part(self.content), linked).marc


FLAGGED = Q(arrival_problems__isnull=False) | Q(rule_problems__isnull=False)
