from django.db import models

from catalog.models.organisations import Organisation
from catalog.models.people import Person


class PastSearch(models.Model):
    """An ISIS search in one person's history for one organisation, where `#number` names it."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="+", db_index=False)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    typed = models.TextField()
    expression = models.TextField()  # with each `#n` written in full
    records = models.PositiveIntegerField(null=True)  # found when it was last made

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["person", "organisation", "number"], name="past_search_number"
            )
        ]

    def __str__(self) -> str:
        return f"#{self.number} {self.typed}"


class SavedSearch(models.Model):
    """A named search, shared by an organisation's staff."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="saved_searches")
    name = models.CharField(max_length=100)
    parameters = models.TextField()  # the query string of the list of records
    saved_by = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return self.name
