from typing import Any

from django.utils.translation import gettext as _

from fichero.management.base import CatalogueCommand, make_searchable
from fichero.processes import leave_with_supervisor


class Command(CatalogueCommand):
    help = "Bring descriptions, titles and the index up to this version. `serve` does it by itself."

    def handle(self, **_flags: Any) -> None:
        leave_with_supervisor()
        make_searchable()
        self.say(_("The catalogue is up to date."))
