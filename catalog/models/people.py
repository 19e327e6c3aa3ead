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
