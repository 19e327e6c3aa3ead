"""Replaces the catalogue with a backup's, in one transaction: a failure leaves the old one."""

import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from psycopg.errors import DeadlockDetected, LockNotAvailable

from catalog.maintenance.archive import Archive, Manifest, Table, newer_backup
from catalog.maintenance.backup_store import Backup, Kind, add_backup
from catalog.maintenance.derived import stamp_new_catalogue
from catalog.maintenance.dumping import Progress
from catalog.maintenance.tables import MIGRATIONS_TABLE, columns_of, own_tables, quoted, run
from catalog.maintenance.upgrading import migrate, unknown_migrations
from catalog.models import Catalogue, Organisation, Person
from catalog.models.locks import IMPORT_LOCK, JOB_LOCK, MIGRATION_LOCK, hold_until_commit, ids_held
from catalog.models.sql import select
from catalog.records.problems import ProblemError, gettext_noop

_SECONDS_TO_GET_THE_TABLES = 600


def restore(
    archive: Archive, *, overwrite: bool, keep_old: bool, progress: Progress
) -> Backup | None:
    """Returns the backup of the catalogue that it replaced, if it made one."""
    manifest, kept = archive.manifest, None
    if unknown_migrations(MigrationLoader(None), manifest.migrations):
        raise newer_backup(manifest.program)
    with transaction.atomic():
        run("SET LOCAL statement_timeout = 0")
        hold_until_commit(MIGRATION_LOCK)
        if tables := own_tables():
            _take_tables(tables, overwrite)
            if keep_old and _holds_a_catalogue(tables):
                kept = add_backup(Kind.BEFORE_RESTORE)
            run(f"DROP TABLE {quoted(tables)} CASCADE")
        _create_schema_of(manifest)
        _load(archive, progress)
        migrate()
        stamp_new_catalogue()
        # Every node's index was made from other records, and must not be trusted.
        Catalogue.objects.update(identity=uuid.uuid4())
    return kept


def _holds_a_catalogue(tables: list[str]) -> bool:
    names = {Organisation._meta.db_table, Person._meta.db_table}.intersection(tables)
    return any(select(f"SELECT 1 FROM {name} LIMIT 1") for name in names)


def _take_tables(tables: list[str], overwrite: bool) -> None:
    give_up_at = time.monotonic() + _SECONDS_TO_GET_THE_TABLES
    while True:
        are_taken = _try_to_lock(tables)
        if not overwrite and _holds_a_catalogue(tables):
            message = gettext_noop(
                "There is already a catalogue here. To replace it, add --overwrite."
            )
            raise ProblemError.of("catalogue-exists", message)
        if _work_is_running() or (not are_taken and time.monotonic() > give_up_at):
            message = gettext_noop(
                "An import or another job is running. Let it finish, or stop it, before restoring."
            )
            raise ProblemError.of("busy", message)
        if are_taken:
            return
        time.sleep(0.3)


def _try_to_lock(tables: list[str]) -> bool:
    """Soon gives way to whoever holds one, so that no reader's query dies in a deadlock."""
    try:
        with transaction.atomic():
            run("SET LOCAL lock_timeout = '200ms'")
            run(f"LOCK {quoted(tables)}")
            run("SET LOCAL lock_timeout = 0")
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable | DeadlockDetected):
            return False
        raise
    return True


def _work_is_running() -> bool:
    """It would go on writing, with ids that meant something else in the old catalogue."""
    return bool(ids_held(IMPORT_LOCK) or ids_held(JOB_LOCK))


def _create_schema_of(manifest: Manifest) -> None:
    executor = MigrationExecutor(connection)
    for migration in manifest.migrations:
        executor.recorder.record_applied(*migration)
    # Read back through the loader, which knows what a squashed migration stands for.
    executor.loader.build_graph()
    graph, applied = executor.loader.graph, {*executor.loader.applied_migrations}
    wanted = sorted(applied.intersection(graph.nodes))
    executor.recorder.flush()
    executor.loader.applied_migrations = {}
    executor.migrate(wanted, plan=_forwards(executor, wanted))


def _forwards(
    executor: MigrationExecutor, wanted: list[tuple[str, str]]
) -> list[tuple[Migration, bool]]:
    graph = executor.loader.graph
    ordered = dict.fromkeys(step for each in wanted for step in graph.forwards_plan(each))
    return [(graph.nodes[step], False) for step in ordered]


def _load(archive: Archive, progress: Progress) -> None:
    names = [name for name in own_tables() if name != MIGRATIONS_TABLE]
    tables = archive.manifest.tables
    total, done = sum(each.rows for each in tables) or 1, 0
    run("SET CONSTRAINTS ALL IMMEDIATE")
    run(f"TRUNCATE {quoted(names)}")
    with _keys_and_indexes_set_aside(names):
        for table in tables:
            if table.name not in names or not {*table.columns} <= {*columns_of(table.name)}:
                message = gettext_noop(
                    "The backup's table %(table)s does not fit this version. Nothing was changed."
                )
                raise ProblemError.of("unfit-backup", message, table=table.name)
            _load_table(archive, table)
            progress((done := done + table.rows) / total)
    run(f"ANALYZE {quoted(names)}")


def _load_table(archive: Archive, table: Table) -> None:
    name = quoted([table.name])
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {name} ({quoted(table.columns)}) FROM STDIN") as copy,
    ):
        for chunk in archive.chunks(table):
            copy.write(chunk)
    for column, last in table.counters.items():
        select("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", name, column, last)


@contextmanager
def _keys_and_indexes_set_aside(tables: list[str]) -> Iterator[None]:
    """Making them afterwards is far quicker than row by row, and checks the same."""
    statements = select(
        """
        SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid)
        FROM pg_index WHERE indrelid = ANY(%s::regclass[]) AND NOT indisunique
        UNION ALL
        SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
            format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s',
                conrelid::regclass, conname, pg_get_constraintdef(oid))
        FROM pg_constraint WHERE conrelid = ANY(%s::regclass[]) AND contype = 'f'
        """,
        *[[quoted([name]) for name in tables]] * 2,
    )
    for drop, _ in statements:
        run(drop)
    yield
    for _, create in statements:
        run(create)
