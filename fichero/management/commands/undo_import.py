from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.imports.undo_import import undo_import
from catalog.actions.permissions import OPERATOR
from catalog.models.imports import find_import
from fichero.management.base import CatalogueCommand, make_searchable, progress_bars


class Command(CatalogueCommand):
    help = "Take an import back. Records that changed since are listed and left alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("id", type=int)
        parser.add_argument("--json", action="store_true")

    def handle(self, **flags: Any) -> None:
        job = find_import(flags["id"])
        with progress_bars() as show:
            undone = undo_import(OPERATOR, job, lambda done: show(_("Undoing"), done))
        make_searchable()
        left = job.entries.filter(undone=False).order_by("position")
        found = left.values_list(
            "record", "record__control_number", "record__described__title_proper"
        )
        records = [
            {"id": id_, "control_number": number, "title": title or ""}
            for id_, number, title in found
        ]
        if flags["json"]:
            self.print_json({"import": job.pk, **undone._asdict(), "left_alone_records": records})
            return
        counts = _(
            "Records removed: %(removed)s. Returned to their earlier state: %(restored)s. "
            "Left alone, because they have changed since or another import also "
            "brought them: %(left_alone)s."
        )
        self.say(counts % undone._asdict())
        for each in records:
            self.say(f"  {each['control_number']}  {each['title']}")
