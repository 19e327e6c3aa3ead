"""Django's settings for the database in use."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from catalog.records.problems import ProblemError, gettext_noop
from fichero.embedded import EmbeddedPostgres

_RUNS_BEFORE_PREPARING = 2  # it applies only to `catalog.models.sql.select_often`


def database_settings(home: Path) -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        return settings_for(parameters_in(url))
    return settings_for(EmbeddedPostgres(home).parameters())


def replica_settings() -> dict[str, dict[str, Any]]:
    # A comma may also stand inside a URL, between its hosts.
    urls = re.split(
        r"[\s,]+(?=postgres(?:ql)?://)", os.environ.get("DATABASE_REPLICA_URLS", "").strip()
    )
    # A reader is waiting, and the primary can answer instead.
    impatient = {"connect_timeout": 2, "tcp_user_timeout": 5000}
    return {
        f"replica{number}": settings_for({**impatient, **parameters_in(url)})
        for number, url in enumerate(filter(None, urls), 1)
    }


def parameters_in(url: str) -> Mapping[str, Any]:
    try:
        return conninfo_to_dict(url)
    except psycopg.ProgrammingError:
        # The library's own message would repeat the password.
        raise ProblemError.of(
            "database-url",
            gettext_noop("DATABASE_URL should look like postgresql://user:password@host/database."),
        ) from None


def settings_for(parameters: Mapping[str, Any]) -> dict[str, Any]:
    options = {"connect_timeout": 10, "prepare_threshold": _RUNS_BEFORE_PREPARING, **parameters}
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": options.pop("dbname", "") or options.get("user", ""),
        "USER": options.pop("user", ""),
        "PASSWORD": options.pop("password", ""),
        "HOST": options.pop("host", ""),
        "PORT": options.pop("port", ""),
        "OPTIONS": options,
        "CONN_MAX_AGE": None,
        "CONN_HEALTH_CHECKS": True,
    }
