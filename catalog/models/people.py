from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.organisations import Organisation


class Role(models.IntegerChoices):
    """Each role can do all that the lower ones can."""

    VIEWER = 1, _("Viewer")
    CATALOGUER = 2, _("Cataloguer")
    ADMINISTRATOR = 3, _("Administrator")


class Person(AbstractUser):
    def __str__(self) -> str:
        return self.get_full_name() or self.username


class Grant(models.Model):
    """A role on an organisation, which holds on everything below it."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="grants")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="grants")
    role = models.PositiveSmallIntegerField(choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["person", "organisation"], name="one_role_a_node")
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.get_role_display()}, {self.organisation}"


class AccessLink(models.Model):
    """A link that works once. Only its digest is kept, so the database and backups hold none."""

    class Purpose(models.TextChoices):
        FIRST = "first"  # creates the first network administrator
        INVITATION = "invitation"  # gives `role` on `organisation`
        PASSWORD = "password"  # sets `person`'s password

    digest = models.CharField(max_length=64, unique=True)
    purpose = models.CharField(max_length=10, choices=Purpose)
    organisation = models.ForeignKey(
        Organisation, models.CASCADE, null=True, related_name="invitations"
    )
    role = models.PositiveSmallIntegerField(choices=Role, null=True)
    note = models.CharField(max_length=150, blank=True)  # whom an invitation is for
    person = models.ForeignKey(Person, models.CASCADE, null=True, related_name="password_links")
    made_by = models.ForeignKey(Person, models.CASCADE, null=True, related_name="links_made")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.purpose} link {self.pk}"
