from typing import Any

from django.utils.translation import gettext as _

from catalog.search.index.indexer import current_snapshot, rebuild
from fichero.management.base import CatalogueCommand, make_searchable


class Command(CatalogueCommand):
    help = "Rebuild the search index from the database, while searches go on."

    def handle(self, **_flags: Any) -> None:
        make_searchable(rebuild)
        counts = {name: each.num_docs for name, each in current_snapshot().searchers.items()}
        self.say(_("Titles indexed: %(titles)s. Records indexed: %(records)s.") % counts)
