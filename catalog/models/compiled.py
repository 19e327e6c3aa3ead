"""Querysets that are turned into SQL once, for the queries that every public page makes.

Building one of them takes Django several times longer than PostgreSQL takes to answer it. The
decorated function is called once, with placeholders, so it may only hand its arguments to lookups.
"""

from collections.abc import Callable, Sequence
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.db.models import Model, QuerySet

from catalog.models.sql import Placeholder, select_often

P = ParamSpec("P")
M = TypeVar("M", bound=Model)


def compiled_rows(build: Callable[P, QuerySet[Any, Any]]) -> Callable[P, list[tuple[Any, ...]]]:
    """For a `values_list`. JSON columns come back as text."""

    @wraps(build)
    def run(*values: Any) -> list[tuple[Any, ...]]:
        _, query, parameters = _compile(build, len(values))
        return select_often(query, *_filled(parameters, values))

    return run  # type: ignore[return-value]


def compiled_objects(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    @wraps(build)
    def run(*values: Any) -> list[M]:
        model, query, parameters = _compile(build, len(values))
        return list(model._default_manager.raw(query, _filled(parameters, values)))

    return run  # type: ignore[return-value]


@cache
def _compile(build: Callable[..., QuerySet[Any, Any]], arguments: int) -> tuple[Any, str, Any]:
    rows = build(*map(Placeholder, range(arguments)))
    return rows.model, *rows.query.sql_with_params()


def _filled(parameters: Sequence[Any], values: Sequence[Any]) -> list[Any]:
    return [each.value_in(values) if isinstance(each, Placeholder) else each for each in parameters]
