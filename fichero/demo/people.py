"""The demo's accounts, one for each role."""

import secrets
from typing import NamedTuple

from catalog.actions.accounts.people import add_person, change_password, set_active, set_role
from catalog.actions.permissions import OPERATOR
from catalog.models import Organisation, Person
from catalog.models.people import Role

Kind = Organisation.Kind

# The user name, its role, and where: the first organisation that is still like this.
_ACCOUNTS = (
    ("admin", Role.ADMINISTRATOR, {"kind": Kind.NETWORK}),
    ("biblioteca", Role.CATALOGUER, {"kind": Kind.LIBRARY, "default_format": "bibes"}),
    ("supervision", Role.VIEWER, {"kind": Kind.DISTRICT}),
)
_EASY_TO_READ = "abcdefghjkmnpqrstuvwxyz23456789"


class SignIn(NamedTuple):
    username: str
    password: str
    role: Role
    place: Organisation


def renew_sign_ins() -> list[SignIn]:
    """Passwords are not kept in a readable form, so each start draws new ones to print."""
    sign_ins = []
    for username, role, wanted in _ACCOUNTS:
        if place := Organisation.objects.filter(**wanted).order_by("id").first():
            sign_ins.append(SignIn(username, _random_password(), role, place))
            _renew(sign_ins[-1])
    return sign_ins


def _renew(sign_in: SignIn) -> None:
    if person := Person.objects.filter(username=sign_in.username).first():
        change_password(OPERATOR, person, sign_in.password)
        set_active(OPERATOR, person, True)
        set_role(OPERATOR, person, sign_in.place, sign_in.role)
    else:
        person = Person(username=sign_in.username)
        person.set_password(sign_in.password)
        add_person(OPERATOR, person, sign_in.place, sign_in.role)


def _random_password() -> str:
    return "-".join("".join(secrets.choice(_EASY_TO_READ) for _ in range(4)) for _ in range(3))
