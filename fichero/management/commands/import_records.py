from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from catalog.actions.imports.import_records import ImportOptions, import_records, preview_import
from catalog.actions.permissions import OPERATOR
from catalog.formats.registry import format_codes
from catalog.importing.columns import saved_roles
from catalog.importing.opening import open_source
from catalog.importing.report import Report
from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.models.organisations import find_organisation
from catalog.records.problems import ProblemError, gettext_noop
from fichero.management.base import CatalogueCommand, indexing_alongside, progress_bars

_WARNINGS_SHOWN = 15


class Command(CatalogueCommand):
    help = "Read a file of records into a library."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--library", required=True, metavar="CODE")
        parser.add_argument(
            "--format", default="", help=f"{', '.join(format_codes())}; detected when left out"
        )
        parser.add_argument("--encoding", help="such as cp850; detected when left out")
        parser.add_argument("--dry-run", action="store_true", help="report, but write nothing")
        parser.add_argument(
            "--overwrite-edits",
            action="store_true",
            help="let the file replace records that were edited or deleted here",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *, file: Path, library: str, dry_run: bool, **flags: Any) -> None:
        destination = find_organisation(library)
        if not dry_run:
            close_interrupted_imports()
        options = ImportOptions(
            file_name=file.name,
            format=flags["format"].lower(),
            overwrite_edits=flags["overwrite_edits"],
        )
        stages = {"survey": _("Reading"), "store": _("Checking") if dry_run else _("Storing")}
        columns = saved_roles(destination, file, flags["encoding"])
        opening = open_source(file, encoding=flags["encoding"], columns=columns)
        with opening as source, indexing_alongside() as still_working, progress_bars() as show:

            def progress(stage: str, done: float) -> None:
                show(stages[stage], done)
                if not dry_run:
                    still_working()

            action = preview_import if dry_run else import_records
            report = action(OPERATOR, destination, source, options, progress)
        if flags["json"]:
            self.print_json(report.to_json())
        else:
            self._describe(report)
        if report.job.read == report.job.rejected:
            raise ProblemError.of(
                "nothing-read",
                gettext_noop("No record in the file could be read. %(cause)s"),
                cause=next(iter(report.warnings()), ""),
            )

    def _describe(self, report: Report) -> None:
        facts = report.to_json()
        self.say(_("Format %(variant)s, in %(container)s, encoded as %(encoding)s.") % facts)
        counts = _(
            "Records read: %(read)s. New: %(created)s. Changed: %(updated)s. "
            "The same: %(unchanged)s. Rejected: %(rejected)s. Copies: %(items)s."
        )
        self.say(counts % facts)
        for warning in facts["warnings"][:_WARNINGS_SHOWN]:
            self.warn(warning)
        if report.job.pk is None:
            self.say(_("This was a dry run: nothing was written."))
        elif facts["warnings"]:
            self.say(
                _("Import %(import)s. For every warning: fichero import_report %(import)s") % facts
            )
        else:
            self.say(_("Import %(import)s.") % facts)
