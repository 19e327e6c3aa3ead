from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.hashers import make_password

from catalog.actions.accounts.permissions import controls, network_administrators, require_control
from catalog.actions.permissions import (
    OPERATOR,
    Actor,
    NotAllowed,
    organisations_for,
    require_role,
)
from catalog.models import Grant, Organisation, Person
from catalog.models.locks import changing_settings
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop


def add_person(actor: Actor, person: Person, organisation: Organisation, role: Role) -> None:
    """`person` is not saved yet, and has its password set."""
    with changing_settings():
        require_role(actor, organisation, Role.ADMINISTRATOR)
        person.username = person.username.lower()
        if Person.objects.filter(username=person.username).exists():
            raise ProblemError.of("name-taken", gettext_noop("That user name is already in use."))
        person.save()
        Grant.objects.create(person=person, organisation=organisation, role=role)


def set_role(actor: Actor, person: Person, organisation: Organisation, role: Role | None) -> None:
    """None takes the role away. People from elsewhere come in by invitation, not through this."""
    with _keeping_an_administrator():
        require_role(actor, organisation, Role.ADMINISTRATOR)
        administered = organisations_for(actor, Role.ADMINISTRATOR)
        is_known = person.grants.filter(organisation__in=administered).exists()
        if not (is_known or controls(actor, person)):
            raise NotAllowed
        if role is None:
            person.grants.filter(organisation=organisation).delete()
        else:
            person.grants.update_or_create(organisation=organisation, defaults={"role": role})


def set_active(actor: Actor, person: Person, active: bool) -> None:
    """Accounts are never deleted, since the history of records names them."""
    with _keeping_an_administrator():
        require_control(actor, person)
        person.is_active = active
        person.save(update_fields=["is_active"])
        if not active:
            person.password_links.all().delete()
            person.links_made.all().delete()


def change_password(actor: Actor, person: Person, password: str) -> None:
    """It ends the person's sign-ins, and any link that was waiting to set their password."""
    if actor is not OPERATOR and actor != person:
        raise NotAllowed
    store_password(person, make_password(password))


def store_password(person: Person, hashed: str) -> None:
    person.password = hashed
    person.save(update_fields=["password"])
    person.password_links.all().delete()


def change_name(person: Person, first_name: str, last_name: str) -> None:
    """People name themselves."""
    person.first_name, person.last_name = first_name, last_name
    person.save(update_fields=["first_name", "last_name"])


@contextmanager
def _keeping_an_administrator() -> Iterator[None]:
    with changing_settings():
        had_one = network_administrators().exists()
        yield
        if had_one and not network_administrators().exists():
            raise ProblemError.of(
                "last-administrator",
                gettext_noop("The network needs an administrator. Name another one first."),
            )
