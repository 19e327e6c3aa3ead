from typing import Any

from fichero.background import follow_changes
from fichero.management.base import CatalogueCommand
from fichero.processes import leave_with_supervisor


class Command(CatalogueCommand):
    help = "Do a node's background work. `serve` starts this by itself."

    def handle(self, **_flags: Any) -> None:
        leave_with_supervisor()
        follow_changes()
