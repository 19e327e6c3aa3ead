"""Real library files, which live beside the checkout and are never committed."""

import os
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def shared_file(name):
    if not DATA.is_dir():
        if os.environ.get("FICHERO_REQUIRE_SHARED_DATA"):
            pytest.fail(f"the real library files are missing from {DATA}")
        pytest.skip("the real library files (../shared/data) are not here")
    return DATA / name
