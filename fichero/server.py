"""Runs granian and the background worker as one service."""

import multiprocessing
import os
import socket
import threading
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException

from django.db import connections
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from catalog.records.problems import ProblemError, gettext_noop
from fichero.processes import become_supervisor, start_child

_EVERY_ADDRESS = ("0.0.0.0", "::")
_THREADS_A_WORKER = 4
# The workers of a killed server hold its port for a moment.
_SECONDS_TO_FREE_A_PORT = 2


class Server:
    def __init__(self, host: str, port: int, workers: int) -> None:
        self.host, self.workers = host, workers
        self.ip, self.port = _claimable(host, port)
        self._local_host = "127.0.0.1" if host in _EVERY_ADDRESS else host
        self._stopping = threading.Event()

    @property
    def address(self) -> str:
        host = f"[{self._local_host}]" if ":" in self._local_host else self._local_host
        return f"http://{host}:{self.port}/"

    def run(self, on_ready: Callable[[], None]) -> None:
        become_supervisor()
        os.environ.setdefault("FICHERO_HOSTS", "*" if self.host in _EVERY_ADDRESS else self.host)
        connections.close_all()
        # Forking would copy this process's index threads in whatever state they are.
        multiprocessing.set_start_method("spawn", force=True)
        keeper = threading.Thread(target=self._keep_worker, args=[on_ready], daemon=True)
        keeper.start()
        try:
            Granian(
                "fichero.wsgi:application",
                address=self.ip,
                port=self.port,
                interface=Interfaces.WSGI,
                workers=self.workers,
                blocking_threads=_THREADS_A_WORKER,
                websockets=False,
                log_level=LogLevels.error,
                respawn_failed_workers=True,
                workers_kill_timeout=5,
            ).serve()
        finally:
            self._stopping.set()
            keeper.join()

    def _keep_worker(self, on_ready: Callable[[], None]) -> None:
        while not self._answers():
            if self._stopping.wait(0.05):
                return
        on_ready()
        while not self._stopping.is_set():
            with start_child("worker") as worker:
                while not self._stopping.wait(1) and worker.poll() is None:
                    pass
                worker.kill()

    def _answers(self) -> bool:
        probe = HTTPConnection(self._local_host, self.port, timeout=5)
        try:
            probe.request("GET", "/healthz")
            probe.getresponse()
        except (OSError, HTTPException):
            return False
        finally:
            probe.close()
        return True


def _claimable(host: str, port: int) -> tuple[str, int]:
    """Granian would share a port that is in use, so it is tried here first."""
    give_up_at = time.monotonic() + _SECONDS_TO_FREE_A_PORT
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    while True:
        try:
            with socket.create_server((host, port), family=family) as listener:
                return listener.getsockname()[:2]  # type: ignore[no-any-return]
        except (OSError, OverflowError) as error:
            if time.monotonic() > give_up_at:
                raise ProblemError.of(
                    "cannot-listen",
                    gettext_noop("Port %(port)s of %(host)s cannot be used: %(cause)s"),
                    port=port,
                    host=host,
                    cause=getattr(error, "strerror", None) or str(error),
                ) from None
            time.sleep(0.1)
