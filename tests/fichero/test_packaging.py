import os
import subprocess
import sys
import zipfile
from urllib.request import urlopen

import pytest

from tests.support.processes import CHECKOUT, Installation

pytestmark = pytest.mark.processes


def test_a_built_wheel_serves_the_demo_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=CHECKOUT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    fichero = Installation((sys.executable, "-m", "fichero"), PYTHONPATH=str(tmp_path / "site"))
    try:
        place = fichero.run("shell", "-v0", "-c", "from fichero.home import ASSETS; print(ASSETS)")
        assert place.stdout.strip() == os.fspath(tmp_path / "site" / "fichero")
        server = fichero.serve("--demo")
        with urlopen(server.address + "search?q=martin+fierro") as response:
            page = response.read().decode()
        with urlopen(server.address + "static/css/fichero.css") as response:
            assert b"--paper" in response.read()
        assert "Martín Fierro" in page
        assert "Ir al contenido" in page
        assert fichero.json("search", "")["total"] == 0, "the demo stays out of the real catalogue"
    finally:
        fichero.remove()
