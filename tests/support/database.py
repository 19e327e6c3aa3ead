"""Real PostgreSQL (embedded, or DATABASE_URL's) and a real index for each test."""

import os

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
def _isolated(request, tmp_path_factory):
    if {"db", "transactional_db"}.intersection(request.fixturenames):
        django_settings.INDEX_FOLDER = tmp_path_factory.mktemp("index")
        django_settings.BACKUP_FOLDER = tmp_path_factory.mktemp("backups")
        cache.clear()
    with translation.override("en"):
        yield
