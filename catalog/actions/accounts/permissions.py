"""Whose account an administrator may act on."""

from django.db.models import QuerySet

from catalog.actions.permissions import OPERATOR, Actor, NotAllowed, organisations_for
from catalog.models import Grant, Organisation, Person
from catalog.models.people import Role


def controls(actor: Actor, person: Person) -> bool:
    """Setting a password is becoming that person, so every role of theirs must be within reach."""
    if actor is OPERATOR:
        return True
    reach = organisations_for(actor, Role.ADMINISTRATOR)
    if not person.grants.exists():
        return reach.filter(kind=Organisation.Kind.NETWORK).exists()
    return not person.grants.exclude(organisation__in=reach).exists()


def require_control(actor: Actor, person: Person) -> None:
    """People change their own password by giving the old one, and never deactivate themselves."""
    if actor == person or not controls(actor, person):
        raise NotAllowed


def people_of(organisation: Organisation) -> QuerySet[Person]:
    """Those with a role on it or below it. The network also has those left with no role."""
    if organisation.kind == Organisation.Kind.NETWORK:
        return Person.objects.all()
    granted = Grant.objects.filter(organisation__in=organisation.subtree())
    return Person.objects.filter(id__in=granted.values("person"))


def network_administrators() -> QuerySet[Person]:
    return Person.objects.filter(
        is_active=True,
        grants__role=Role.ADMINISTRATOR,
        grants__organisation__kind=Organisation.Kind.NETWORK,
    )
