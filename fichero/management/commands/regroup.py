from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.permissions import OPERATOR
from catalog.actions.titles.regroup import regroup_catalogue
from fichero.management.base import CatalogueCommand, make_searchable, progress_bars


class Command(CatalogueCommand):
    help = "Describe and group every record again, as after the matching rules change."

    def handle(self, **_flags: Any) -> None:
        with progress_bars() as show:
            result = regroup_catalogue(OPERATOR, lambda done: show(_("Grouping"), done))
        make_searchable()
        self.say(
            _("Records grouped: %(records)s. In another title now: %(moved)s.") % result._asdict()
        )
