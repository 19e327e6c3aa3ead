"""Who may do what, where."""

from enum import Enum

from django.core.exceptions import PermissionDenied
from django.db.models import Max, Q, QuerySet

from catalog.models import Grant, Job, Organisation, Person
from catalog.models.people import Role


class Operator(Enum):
    """Whoever runs `fichero` on the server, and so holds the database already."""

    OPERATOR = "operator"


OPERATOR = Operator.OPERATOR
Actor = Person | Operator


class NotAllowed(PermissionDenied):
    pass


def person_of(actor: Actor) -> Person | None:
    return None if actor is OPERATOR else actor


def actor_of(job: Job) -> Actor:
    """Whom a task acts for. It checks their role again, since time has passed."""
    return job.person or OPERATOR


def role_on(actor: Actor, organisation: Organisation) -> Role | None:
    if actor is OPERATOR:
        return Role.ADMINISTRATOR
    above = Q(organisation=organisation) | Q(organisation__kind=Organisation.Kind.NETWORK)
    if organisation.parent_id:
        above |= Q(organisation=organisation.parent_id)
    highest = _grants(actor).filter(above).aggregate(role=Max("role"))["role"]
    return Role(highest) if highest else None


def has_role(actor: Actor, organisation: Organisation, role: Role) -> bool:
    return (role_on(actor, organisation) or 0) >= role


def require_role(actor: Actor, organisation: Organisation, role: Role) -> None:
    if not has_role(actor, organisation, role):
        raise NotAllowed


def organisations_for(actor: Actor, role: Role) -> QuerySet[Organisation]:
    """Every node on which the actor has at least this role."""
    if actor is OPERATOR:
        return Organisation.objects.all()
    granted = _grants(actor).filter(role__gte=role).values("organisation")
    return Organisation.objects.filter(
        Q(id__in=granted) | Q(parent__in=granted) | Q(parent__parent__in=granted)
    )


def _grants(person: Person) -> QuerySet[Grant]:
    return Grant.objects.filter(person=person.pk, person__is_active=True)
