from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from catalog.actions.accounts.links import invite, make_first_link, make_password_link
from catalog.actions.accounts.permissions import network_administrators
from catalog.actions.permissions import OPERATOR
from catalog.models import Organisation, Person
from catalog.models.people import Role
from catalog.records.problems import ProblemError, gettext_noop
from catalog.staff.accounts.joining import link_address
from fichero.management.base import CatalogueCommand


class Command(CatalogueCommand):
    help = "Print a link that sets a password, or that makes a network administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", nargs="?", help="whose password; without it, a new account")
        parser.add_argument(
            "--address",
            default=f"{settings.PUBLIC_URL or 'http://127.0.0.1:8000'}/",
            help="the server's",
        )

    def handle(self, *, username: str | None, address: str, **_rest: Any) -> None:
        if username:
            token = make_password_link(OPERATOR, _find_person(username))
            self.say(_("Open this link to choose a new password. It works once:"))
        else:
            token = make_first_link(OPERATOR) or _invite_administrator()
            self.say(_("Open this link to create the network's administrator. It works once:"))
        self.say(link_address(address, token))


def _invite_administrator() -> str:
    network = Organisation.objects.get(kind=Organisation.Kind.NETWORK)
    return invite(OPERATOR, network, Role.ADMINISTRATOR)


def _find_person(username: str) -> Person:
    person = Person.objects.filter(username=username.lower()).first()
    if person is None:
        raise ProblemError.of(
            "unknown-person",
            gettext_noop("There is no user “%(name)s”. The network's administrators: %(known)s"),
            name=username,
            known=", ".join(each.username for each in network_administrators()) or "—",
        )
    return person
