import json
import random
import shutil
import threading
import zipfile

import pytest
from django.db import DatabaseError, connection
from django.db.migrations import Migration

from catalog import migrations
from catalog.actions.output.backups import restore_backup
from catalog.actions.permissions import OPERATOR, NotAllowed
from catalog.maintenance import dumping, upgrading
from catalog.maintenance.archive import FORMAT, MANIFEST, open_archive
from catalog.maintenance.backup_store import Kind, backups
from catalog.maintenance.dumping import write_backup
from catalog.maintenance.tables import run
from catalog.maintenance.upgrading import upgrade
from catalog.maintenance.verifying import find_faults
from catalog.models import CatalogRecord, Person, StoredFile
from catalog.models.locks import IMPORT_LOCK
from catalog.models.sql import select
from catalog.records.problems import ProblemError
from tests.catalog.staff.route_walk import fingerprints
from tests.support.network import book, load, stored, titles_found
from tests.support.processes import eventually

pytestmark = pytest.mark.slow

LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("catalog", "{last}")]
    operations = [
        migrations.AddField("organisation", "motto", models.TextField(db_default="")),
        migrations.RunSQL("UPDATE catalog_organisation SET motto = upper(name)"),
    ]
"""


@pytest.fixture
def backup(catalogue, tmp_path):
    StoredFile.objects.create(organisation=catalogue.root, name="x").write([bytes(range(256))])
    write_backup(tmp_path / "copia.zip")
    return tmp_path / "copia.zip"


@pytest.fixture
def later_version(backup, tmp_path, monkeypatch, settings):
    """The program gains a migration after the backup was made."""
    package = shutil.copytree(migrations.__path__[0], tmp_path / tmp_path.name)
    [(last,)] = select("SELECT max(name) FROM django_migrations WHERE app = 'catalog'")
    (package / "9999_later.py").write_text(LATER_MIGRATION.format(last=last))
    monkeypatch.syspath_prepend(tmp_path)
    settings.MIGRATION_MODULES = {"catalog": package.name}
    yield
    run("ALTER TABLE catalog_organisation DROP COLUMN IF EXISTS motto")
    run("DELETE FROM django_migrations WHERE name = '9999_later'")


def contents():
    return {name: digest for name, digest in fingerprints().items() if name != "Catalogue"}


def structure():
    return select(
        "SELECT indexname::text FROM pg_indexes WHERE schemaname = 'public' UNION ALL "
        "SELECT pg_get_constraintdef(oid) FROM pg_constraint "
        "WHERE connamespace = 'public'::regnamespace ORDER BY 1"
    )


def refusal(path, **options):
    with pytest.raises(ProblemError) as raised:
        restore_backup(OPERATOR, path, **options)
    return raised.value.problem.code


def with_manifest(path, alter):
    altered = path.with_name("alterada.zip")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(altered, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name == MANIFEST:
                alter(manifest := json.loads(data))
                data = json.dumps(manifest)
            target.writestr(name, data)
    return altered


def table(manifest, name):
    return next(each for each in manifest["tables"] if each["name"] == name)


def test_a_restore_brings_back_every_table_and_keeps_what_it_replaced(catalogue, backup):
    before, schema = contents(), structure()
    load(catalogue.school, [book("Posterior", number="3")])
    run("CREATE TABLE someone_elses AS SELECT 1 AS one")

    assert refusal(backup) == "catalogue-exists"
    _, replaced = restore_backup(OPERATOR, backup, overwrite=True)

    assert select("SELECT one FROM someone_elses") == [(1,)]
    run("DROP TABLE someone_elses")
    assert (contents(), structure()) == (before, schema)
    load(catalogue.school, [book("Otro", number="4"), book("Otro más", number="5")])
    assert (titles_found("posterior"), len(titles_found("otro"))) == ([], 2)
    assert find_faults() == []
    with open_archive(replaced.path) as archive:
        assert archive.manifest.rows_in("catalog_catalogrecord") == 4


def test_a_backup_is_of_one_moment_though_others_write(catalogue, tmp_path):
    before = contents()

    def write_elsewhere():
        load(catalogue.distant, [book("Intruso", "952 ## $pB-1", number="9")])
        connection.close()

    def halfway(done):
        if done > 0.2 and not writer.ident:
            writer.start()
            writer.join()

    writer = threading.Thread(target=write_elsewhere)
    write_backup(tmp_path / "copia.zip", halfway)
    assert len(stored(catalogue.distant)) == 1
    restore_backup(OPERATOR, tmp_path / "copia.zip", overwrite=True, keep_old=False)
    assert contents() == before


def test_damage_anywhere_is_refused_or_harmless(backup):
    whole, chance = backup.read_bytes(), random.Random(10)
    with open_archive(backup) as archive:
        manifest = archive.manifest
    for length in (0, 100, len(whole) // 2, len(whole) - 1):
        backup.write_bytes(whole[:length])
        assert refusal(backup, overwrite=True) == "damaged-backup"
    refused = 0
    for _ in range(150):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        backup.write_bytes(damaged)
        try:
            with open_archive(backup) as archive:
                assert archive.manifest == manifest
        except ProblemError:
            refused += 1
    assert refused > 50
    assert backups() == []


def test_an_unusable_backup_leaves_the_catalogue_as_it_was(catalogue, backup):
    load(catalogue.school, [book("Posterior", number="3")])
    before = fingerprints()
    for alter, code in [
        (lambda m: m.update(format=FORMAT + 1), "newer-backup"),
        (lambda m: m["migrations"].append(["catalog", "9999_later"]), "newer-backup"),
        (lambda m: table(m, "catalog_item").update(sha256="0"), "damaged-backup"),
        (lambda m: m["tables"].remove(table(m, "catalog_item")), "damaged-backup"),
        (lambda m: table(m, "catalog_title")["columns"].append('x") --'), "unfit-backup"),
    ]:
        assert refusal(with_manifest(backup, alter), overwrite=True, keep_old=False) == code
    fails_late = with_manifest(backup, lambda m: table(m, "catalog_title")["columns"].pop())
    with pytest.raises(DatabaseError):
        restore_backup(OPERATOR, fails_late, overwrite=True, keep_old=False)
    assert fingerprints() == before


def test_only_the_operator_restores_and_not_during_an_import(catalogue, backup):
    with pytest.raises(NotAllowed):
        restore_backup(Person.objects.get(), backup, overwrite=True)
    select("SELECT pg_advisory_lock(%s, 1)", IMPORT_LOCK)
    assert refusal(backup, overwrite=True) == "busy"
    select("SELECT pg_advisory_unlock_all()")


def test_a_failed_backup_leaves_the_earlier_file_and_no_other(backup, monkeypatch):
    earlier = backup.read_bytes()
    monkeypatch.setattr(dumping, "counters_of", lambda name: select("SELECT 1 / 0"))
    with pytest.raises(DatabaseError):
        write_backup(backup)
    assert [each.read_bytes() for each in backup.parent.iterdir()] == [earlier]


def test_a_backup_of_an_older_schema_is_loaded_and_then_migrated(backup, later_version):
    restore_backup(OPERATOR, backup, overwrite=True, keep_old=False)
    assert select("SELECT motto FROM catalog_organisation WHERE code = 'e1'") == [("ESCUELA UNO",)]


def test_an_upgrade_backs_up_first_and_the_older_program_needs_that_backup(later_version, settings):
    upgrade()
    upgrade()
    [made] = backups()
    assert made.kind == Kind.BEFORE_UPGRADE
    assert select("SELECT count(*) FROM catalog_organisation WHERE motto <> ''") == [(6,)]

    settings.MIGRATION_MODULES = {}
    with pytest.raises(ProblemError, match="newer Fichero"):
        upgrade()
    restore_backup(OPERATOR, made.path, overwrite=True)
    upgrade()
    assert CatalogRecord.objects.count() == 3


def test_a_backup_removes_what_a_killed_one_left_and_nothing_else(backup):
    killed, others = (backup.with_name(f"{name}.0123abcd.part") for name in ("ayer.zip", "video"))
    killed.write_bytes(backup.read_bytes()[:1000])
    others.write_bytes(b"another program's download")
    write_backup(backup, lambda done: done or write_backup(backup.with_name("otra.zip")))
    assert {each.name for each in backup.parent.iterdir()} == {backup.name, "otra.zip", others.name}


def test_a_large_catalogue_is_backed_up_as_it_was_once_the_service_answers(
    later_version, catalogue, monkeypatch
):
    monkeypatch.setattr(upgrading, "_QUICKLY_BACKED_UP", 0)
    monkeypatch.setattr(Migration, "only_adds", True, raising=False)
    upgrade(answering := threading.Event())
    try:
        load(catalogue.distant, [book("Posterior")])
        assert backups() == []
    finally:
        answering.set()
    [made] = eventually(backups)
    with open_archive(made.path) as archive:
        assert archive.manifest.rows_in("catalog_catalogrecord") == 3
        assert not [name for _, name in archive.manifest.migrations if "later" in name]
    restore_backup(OPERATOR, made.path, overwrite=True)
    assert (CatalogRecord.objects.count(), find_faults()) == (3, [])
