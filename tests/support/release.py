"""The source of the first release, taken from git, to check this code against."""

import io
import subprocess
import tarfile

import pytest

from tests.support.processes import CHECKOUT

RELEASE = "e595cf0640d2d6ab22ac7be3b44061470ef36925"


@pytest.fixture(scope="session")
def release_source(tmp_path_factory):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"This checkout lacks the release {RELEASE[:7]}. Run `git fetch --unshallow`.")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    return folder
