from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.organisations.add_organisation import add_organisation
from catalog.actions.permissions import OPERATOR
from catalog.models import Organisation
from catalog.models.organisations import find_organisation
from fichero.management.base import CatalogueCommand


class Command(CatalogueCommand):
    help = "Add a library, a district or the network."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code")
        parser.add_argument("name")
        parser.add_argument("--kind", choices=Organisation.Kind.values, default="library")
        parser.add_argument("--parent", metavar="CODE", help="by default, the network")

    def handle(self, *, code: str, name: str, kind: str, parent: str | None, **_rest: Any) -> None:
        above = find_organisation(parent) if parent else None
        added = add_organisation(OPERATOR, code, name, kind, above)
        self.say(_("Added %(name)s (%(code)s).") % {"name": added.name, "code": added.code})
