from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext

from catalog.importing.report import entry_problems, rejected_bytes
from catalog.models.imports import find_import
from catalog.records.problems import Problem
from fichero.management.base import CatalogueCommand, write_output


class Command(CatalogueCommand):
    help = "List every problem of an import, and save the records that it rejected."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("id", type=int)
        parser.add_argument("--rejected", metavar="FILE", help="write the rejected bytes here")

    def handle(self, *, rejected: str | None, **flags: Any) -> None:
        job = find_import(flags["id"])
        if rejected:
            write_output(rejected, rejected_bytes(job))
            return
        for stored in job.problems:
            self.say(Problem.from_json(stored).render(gettext))
        for each in entry_problems(job):
            self.say(str(each))
