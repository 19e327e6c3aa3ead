"""The real settings, in a data folder that lasts for one run of the tests."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from fichero.home import create_data_folder
from fichero.translations import compile_translations

# Not under pytest's own folder, which PostgreSQL's account cannot enter when tests run as root.
_home = Path(tempfile.mkdtemp(prefix="fichero-test-"))
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ["FICHERO_HOME"] = str(_home)
# Playwright keeps an event loop running in the thread where tests use the ORM.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
create_data_folder(_home)
compile_translations(_home)

from fichero.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
