"""Real PostgreSQL (embedded, or DATABASE_URL's) and a real index for each test."""

import os
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from django.conf import settings as django_settings
from django.core.cache import cache
from django.db import connections
from django.utils import translation

from fichero.database import settings_for
from fichero.embedded import EmbeddedPostgres


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    database = django_settings.DATABASES["default"]
    postgres = None
    if not os.environ.get("DATABASE_URL"):
        postgres = EmbeddedPostgres(django_settings.FICHERO_HOME)
        postgres.acquire()
        database.update(settings_for(postgres.parameters()))
    database["OPTIONS"]["options"] = "-c synchronous_commit=off"
    # The live server's threads would each leave a connection open.
    database["CONN_MAX_AGE"] = 0
    yield
    connections.close_all()
    if postgres:
        postgres.release()


@pytest.fixture(autouse=True)
def _isolated(request):
    with translation.override("en"), ExitStack() as stack:
        if {"db", "transactional_db"}.intersection(request.fixturenames):
            for name in ("INDEX_FOLDER", "BACKUP_FOLDER"):
                folder = TemporaryDirectory(
                    dir=django_settings.FICHERO_HOME, ignore_cleanup_errors=True
                )
                setattr(django_settings, name, Path(stack.enter_context(folder)))
            cache.clear()
        yield
