"""The real `fichero` command, in processes of its own on a data folder of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

from fichero.embedded import EmbeddedPostgres

CHECKOUT = Path(__file__).resolve().parents[2]


class Installation:
    def __init__(self, command=(sys.executable, str(CHECKOUT / "manage.py")), **environment):
        self.command = command
        self.home = Path(tempfile.mkdtemp(prefix="fichero-test-"))
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("DJANGO_", "DATABASE_", "FICHERO_"))
        }
        self.environment = {**inherited, "FICHERO_HOME": str(self.home), "LANGUAGE": "en"}
        self.environment.update(environment)
        self._started = []

    def run(self, *arguments, check=True):
        finished = subprocess.run(
            [*self.command, *map(str, arguments)],
            env=self.environment,
            cwd=self.home,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert not check or finished.returncode == 0, finished.stderr
        return finished

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def start(self, *arguments):
        process = subprocess.Popen(
            [*self.command, *map(str, arguments)],
            env=self.environment,
            cwd=self.home,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._started.append(process)
        return process

    def serve(self, *arguments, port=0):
        """The server's process, with its `address` and all that it `printed` until then."""
        server = self.start("serve", "--port", port, *arguments)
        server.printed = ""
        for line in server.stdout:
            server.printed += line
            if found := re.search(r"(http://\S+/) \(Ctrl-C", line):
                server.address = found[1]
                return server
        raise AssertionError(f"the server did not start: {server.printed}")

    def processes(self):
        """Every live process that works on this data folder, PostgreSQL included."""
        found = []
        for process in psutil.process_iter():
            try:
                if process.cwd().startswith(str(self.home)):
                    found.append(process)
            except psutil.Error:
                continue
        return found

    def stop(self):
        for process in self._started:
            process.kill()
            process.communicate()
        self._started.clear()
        for home in (self.home, self.home / "demo"):
            EmbeddedPostgres(home).release()

    def remove(self):
        self.stop()
        shutil.rmtree(self.home, ignore_errors=True)


@pytest.fixture
def installation():
    made = Installation()
    yield made
    made.remove()


def eventually(condition, seconds=60):
    """Wait for something that another process does, and return it."""
    give_up_at = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < give_up_at, "it never happened"
        time.sleep(0.05)
    return result
