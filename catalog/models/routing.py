"""Which database is read: the primary, unless a public page has been sent to a replica."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model

PRIMARY = DEFAULT_DB_ALIAS
_being_read: ContextVar[str] = ContextVar("being_read", default=PRIMARY)


def being_read() -> str:
    return _being_read.get()


@contextmanager
def reading_from(alias: str = PRIMARY) -> Iterator[None]:
    token = _being_read.set(alias)
    try:
        yield
    finally:
        _being_read.reset(token)


class Router:
    def db_for_read(self, model: type[Model], **_hints: Any) -> str:
        return being_read() if model._meta.app_label == "catalog" else PRIMARY

    def db_for_write(self, model: type[Model], **_hints: Any) -> str:
        return PRIMARY

    def allow_relation(self, one: Model, other: Model, **_hints: Any) -> bool:
        return True

    def allow_migrate(self, alias: str, app_label: str, **_hints: Any) -> bool:
        return alias == PRIMARY
