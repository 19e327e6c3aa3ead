"""Brings the database to this version's schema, after a backup. It never goes the other way."""

from collections.abc import Iterable

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from catalog.maintenance.backup_store import Kind, add_backup
from catalog.models.locks import MIGRATION_LOCK
from catalog.models.sql import select
from catalog.records.problems import ProblemError, gettext_noop


def upgrade() -> None:
    if not _is_behind(MigrationExecutor(connection)):
        return
    select("SELECT pg_advisory_lock(%s)", MIGRATION_LOCK)
    try:
        executor = MigrationExecutor(connection)
        if _is_behind(executor):
            if any(app == "catalog" for app, _ in executor.loader.applied_migrations):
                add_backup(Kind.BEFORE_UPGRADE)
            migrate()
    finally:
        if connection.is_usable():
            select("SELECT pg_advisory_unlock(%s)", MIGRATION_LOCK)


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def unknown_migrations(loader: MigrationLoader, applied: Iterable[tuple[str, str]]) -> list[str]:
    """Those that only a later version can have applied."""
    known = {*loader.disk_migrations}
    known.update(old for each in loader.disk_migrations.values() for old in each.replaces)
    ours = {app for app, _ in known}
    return sorted(f"{app}.{name}" for app, name in set(applied) - known if app in ours)


def _is_behind(executor: MigrationExecutor) -> bool:
    if unknown := unknown_migrations(executor.loader, executor.loader.applied_migrations):
        message = gettext_noop(
            "A newer Fichero has upgraded this database (%(migration)s). Install that version, "
            "or restore the backup that was made before the upgrade."
        )
        raise ProblemError.of("newer-database", message, migration=unknown[-1])
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
