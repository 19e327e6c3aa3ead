from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.output.backups import restore_backup
from catalog.actions.permissions import OPERATOR
from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.models import CatalogRecord
from fichero.management.base import CatalogueCommand, make_searchable, progress_bars


class Command(CatalogueCommand):
    help = "Bring back the catalogue in a backup."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--overwrite", "--force", action="store_true", help="replace the catalogue that is here"
        )
        parser.add_argument(
            "--no-backup", action="store_true", help="do not back up the replaced catalogue first"
        )

    def handle(self, *, file: Path, overwrite: bool, no_backup: bool, **_rest: Any) -> None:
        with progress_bars() as show:
            manifest, replaced = restore_backup(
                OPERATOR,
                file,
                overwrite=overwrite,
                keep_old=not no_backup,
                progress=lambda done: show(_("Restoring the backup"), done),
            )
        if replaced:
            self.say(_("The catalogue that was here is in %(path)s.") % {"path": replaced.path})
        close_interrupted_imports()
        make_searchable()
        facts = {"date": manifest.made_at[:10], "count": CatalogRecord.objects.live().count()}
        self.say(_("Restored the backup of %(date)s. Records: %(count)s.") % facts)
