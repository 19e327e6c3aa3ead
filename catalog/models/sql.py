"""Plain SQL, for the paths that handle a million records."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import orjson
import psycopg
from django.db import connection, connections, models

from catalog.models.routing import being_read


def select(query: str, *parameters: Any) -> list[tuple[Any, ...]]:
    """JSON columns come back as text, for `orjson.loads`."""
    with connections[being_read()].cursor() as cursor:
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def select_often(query: str, *parameters: Any) -> list[tuple[Any, ...]]:
    """`select` for the short queries of public pages, which take longer to plan than to run."""
    with connections[being_read()].cursor() as cursor:
        # Django's own cursor writes the values into the query, and so cannot prepare it.
        cursor.cursor = psycopg.Cursor(cursor.connection)
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def execute(query: str, *parameters: Any) -> None:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """COPY. Columns left out need a `db_default`, or must allow NULL."""
    if not (rows := list(rows)):
        return
    names = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


def update_rows(model: type[models.Model], rows: Sequence[Mapping[str, Any]]) -> None:
    """One statement. The rows all have the same columns, `id` among them."""
    if not rows:
        return
    table = model._meta.db_table
    names = (connection.ops.quote_name(name) for name in rows[0] if name != "id")
    execute(
        f"UPDATE {table} SET {', '.join(f'{name} = new.{name}' for name in names)} "
        f"FROM jsonb_populate_recordset(NULL::{table}, %s::jsonb) new "
        # The planner cannot see how few the rows are, and might otherwise scan the table.
        f"WHERE {table}.id = new.id AND {table}.id = ANY(%s::bigint[])",
        json_text(rows),
        id_array(row["id"] for row in rows),
    )


def new_ids(model: type[models.Model], count: int) -> list[int]:
    if not count:
        return []
    query = "SELECT nextval(%s::regclass) FROM generate_series(1, %s)"
    return [each for (each,) in select(query, f"{model._meta.db_table}_id_seq", count)]


def json_text(value: Any) -> str | None:
    return None if value is None else orjson.dumps(value, default=list).decode()


def id_array(ids: Iterable[int]) -> str:
    """A parameter for `= ANY(%s::bigint[])`; far quicker to send than a list."""
    return "{" + ",".join(map(str, ids)) + "}"
