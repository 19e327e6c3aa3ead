from typing import Any

from fichero.background import work
from fichero.management.base import CatalogueCommand
from fichero.processes import leave_with_supervisor


class Command(CatalogueCommand):
    help = "Do a node's background work. `serve` starts this by itself."

    def handle(self, **_flags: Any) -> None:
        leave_with_supervisor()
        work()
