from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from fichero.demo import load_demo
from fichero.management.base import CatalogueCommand, make_searchable
from fichero.server import Server


class Command(CatalogueCommand):
    help = "Serve the catalogue until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves other computers")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=1, help="web processes; one a core")
        parser.add_argument(
            "--demo", action="store_true", help="a sample network, in a data folder of its own"
        )

    def handle(self, *, host: str, port: int, workers: int, demo: bool, **_rest: Any) -> None:
        server = Server(host, port, workers)
        if demo:
            load_demo()
        make_searchable()
        server.run(on_ready=lambda: self._announce(server.address))

    def _announce(self, address: str) -> None:
        self.say(_("Fichero is at %(address)s (Ctrl-C stops it)") % {"address": address})
        self.stdout.flush()
