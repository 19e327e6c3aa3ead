"""The tables as the database has them, whichever version of the program made them."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection

from catalog.models.sql import select

MIGRATIONS_TABLE = "django_migrations"


def own_tables() -> list[str]:
    """Another program's tables in the same database are neither copied nor dropped."""
    prefixes = ("django_", *(f"{each.label}_" for each in apps.get_app_configs()))
    names = select("SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1")
    return [name for (name,) in names if name.startswith(prefixes)]


def size_of_tables() -> int:
    """In bytes, without their indexes."""
    names = [quoted([name]) for name in own_tables()]
    return int(
        select("SELECT sum(pg_table_size(name)) FROM unnest(%s::regclass[]) name", names)[0][0]
    )


def columns_of(table: str) -> list[str]:
    found = select(
        "SELECT attname FROM pg_attribute WHERE attrelid = %s::regclass "
        "AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
        quoted([table]),
    )
    return [name for (name,) in found]


def counters_of(table: str) -> dict[str, int]:
    """The last value given to each self-numbering column. Ids of removed rows are not reused."""
    found = select(
        "SELECT attname, pg_sequence_last_value(pg_get_serial_sequence(%s, attname)) "
        "FROM pg_attribute WHERE attrelid = %s::regclass AND attidentity <> ''",
        *[quoted([table])] * 2,
    )
    return {column: last for column, last in found if last is not None}


def quoted(names: Iterable[str]) -> str:
    return ", ".join('"' + name.replace('"', '""') + '"' for name in names)


def run(statement: str) -> None:
    """Without parameters, so that a `%` in a definition stays as it is."""
    with connection.cursor() as cursor:
        cursor.execute(statement)
