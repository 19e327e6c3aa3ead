from collections.abc import Iterator
from typing import Any

from django.db import models
from django.db.models import Case, F, Func, Max, Q, Value, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from catalog.models.formats import LocalFormat
from catalog.models.organisations import Organisation
from catalog.models.people import Person
from catalog.models.uploads import Upload
from catalog.records.problems import ProblemError, gettext_noop


class Import(models.Model):
    """One file read into one library."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Finished")
        CANCELLED = "cancelled", _("Cancelled")
        FAILED = "failed", _("Failed")
        UNDOING = "undoing", _("Partly undone")
        UNDONE = "undone", _("Undone")

    class Copies(models.TextChoices):
        """What a file's copies are, for a book that the library has."""

        ADD = "add", _("They are more copies: add them")
        REPLACE = "replace", _("They are all its copies: remove the others")

    library = models.ForeignKey(Organisation, models.CASCADE, related_name="imports")
    person = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, related_name="imports")
    file_name = models.TextField()
    container = models.CharField(max_length=20)
    encoding = models.CharField(max_length=40)
    format = models.CharField(max_length=40)
    local_format = models.ForeignKey(LocalFormat, models.PROTECT, null=True, related_name="+")
    overwrite_edits = models.BooleanField(default=False)
    copies = models.CharField(max_length=10, choices=Copies, blank=True, default="", db_default="")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    started_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)
    total = models.PositiveIntegerField(default=0)  # entries in the file, once counted
    created = models.PositiveIntegerField(default=0)
    updated = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    rejected = models.PositiveIntegerField(default=0)
    set_aside = models.PositiveIntegerField(default=0, db_default=0)  # neither stored nor rejected
    items = models.PositiveIntegerField(default=0)
    problems = models.JSONField(default=list)  # about the whole file
    headings = models.JSONField(null=True)  # of a spreadsheet, to go above its rejected rows
    rows = models.JSONField(null=True)  # see catalog.formats.spreadsheet.accounting

    def __str__(self) -> str:
        return self.file_name

    @property
    def read(self) -> int:
        return self.created + self.updated + self.unchanged + self.rejected + self.set_aside

    @property
    def is_undone(self) -> bool:
        """Wholly or in part."""
        return self.state in (self.State.UNDOING, self.State.UNDONE)


class Outcome(models.TextChoices):
    CREATED = "created", _("New")
    UPDATED = "updated", _("Changed")
    UNCHANGED = "unchanged", _("The same")
    SUPERSEDED = "superseded", _("Repeated in the file")
    HELD = "held", _("Edited here, so left alone")
    REJECTED = "rejected", _("Rejected")
    SET_ASIDE = "set_aside", _("Set aside")


_WRITTEN = Q(outcome__in=[Outcome.CREATED, Outcome.UPDATED])


class EntryQuerySet(models.QuerySet["ImportEntry"]):
    def written(self) -> "EntryQuerySet":
        return self.filter(_WRITTEN)

    def stretches(self, length: int, after: int = 0) -> Iterator["EntryQuerySet"]:
        """The entries in parts, each of so many places in the file, and each in order."""
        last = self.aggregate(last=Max("position"))["last"] or 0
        for start in range(after, last, length):
            yield self.filter(position__range=(start + 1, start + length)).order_by("position")

    def with_problems(self, *, of_discarded: bool = True) -> "models.QuerySet[ImportEntry, Any]":
        """Those that have any, with all of them in `found`: for a record that the import wrote,
        also those that the record still has."""
        counts = _WRITTEN if of_discarded else _WRITTEN & Q(record__discarded=False)
        none = Value([], models.JSONField())
        own = (F("record__arrival_problems"), F("record__rule_problems"))
        lists = (F("problems"), *(Case(When(counts, then=each)) for each in own))
        found = Func(
            *(Coalesce(each, none) for each in lists),
            template="(%(expressions)s)",
            arg_joiner=" || ",
            output_field=models.JSONField(),
        )
        return self.annotate(found=found).exclude(found=[])


class ImportEntry(models.Model):
    """What became of one place in a file."""

    pk = models.CompositePrimaryKey("job_id", "position")
    job = models.ForeignKey(Import, models.CASCADE, related_name="entries", db_index=False)
    position = models.PositiveIntegerField()
    offset = models.BigIntegerField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    record = models.ForeignKey(
        "CatalogRecord",
        models.DO_NOTHING,
        null=True,
        related_name="+",
        db_index=False,
        db_constraint=False,
    )
    version = models.PositiveIntegerField(null=True)  # of the record, as this import left it
    problems = models.JSONField(null=True)
    raw = models.BinaryField(null=True)  # the bytes of a rejected entry
    unapplied = models.JSONField(
        null=True
    )  # leader and fields of one held, superseded or set aside
    digest = models.BigIntegerField(null=True)  # none if it left a question about copies open
    undone = models.BooleanField(null=True)  # false if an undo left the record alone

    objects = EntryQuerySet.as_manager()

    def __str__(self) -> str:
        return f"entry {self.position} of import {self.job_id}"


class Withdrawal(models.Model):
    """A record sent to the bin because a full resend lacked it."""

    job = models.ForeignKey(Import, models.CASCADE, related_name="withdrawals")
    record = models.OneToOneField("CatalogRecord", models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()  # of the record, once withdrawn

    def __str__(self) -> str:
        return f"record {self.record_id}, withdrawn by import {self.job_id}"


class Remapping(models.Model):
    """A format whose mapping changed, until all its records have been read with the new one."""

    local_format = models.OneToOneField(LocalFormat, models.CASCADE, related_name="+")
    old_mapping = models.JSONField()
    # The records with an id up to this one still wait their turn.
    highest_waiting = models.BigIntegerField()

    def __str__(self) -> str:
        return f"remapping of format {self.local_format_id}"


def find_import(number: int) -> Import:
    if job := Import.objects.filter(id=number).first():
        return job
    message = gettext_noop("There is no import %(number)s.")
    raise ProblemError.of("unknown-import", message, number=number)
