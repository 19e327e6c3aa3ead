from argparse import ArgumentParser
from typing import Any

from catalog.jobs.runner import run_waiting_jobs
from fichero.logs import log_routine_work
from fichero.management.base import CatalogueCommand
from fichero.processes import leave_with_supervisor


class Command(CatalogueCommand):
    help = "Run the waiting background jobs, then exit. The worker starts this by itself."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--short", action="store_true", help="leave the long ones waiting")

    def handle(self, *, short: bool = False, **_flags: Any) -> None:
        leave_with_supervisor()
        log_routine_work()
        run_waiting_jobs(only_short=short)
