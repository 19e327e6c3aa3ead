"""The real settings, in a data folder that lasts for one run of the tests."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from fichero.home import create_data_folder
from fichero.translations import compile_translations

# In memory where there is room: each index commit would otherwise wait for the disk.
_MEMORY = "/dev/shm"
_has_room = os.access(_MEMORY, os.W_OK) and shutil.disk_usage(_MEMORY).free > 4e9
# Not under pytest's own folder, which PostgreSQL's account cannot enter when tests run as root.
_home = Path(tempfile.mkdtemp(prefix="fichero-test-", dir=_MEMORY if _has_room else None))
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ["FICHERO_HOME"] = str(_home)
# Playwright keeps an event loop running in the thread where tests use the ORM.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
create_data_folder(_home)
compile_translations(_home)

from fichero.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
