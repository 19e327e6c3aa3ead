"""A data folder and a backup made by the real release open whole in this code."""

import shutil
import subprocess
import sys

import pytest

from fichero.embedded import EmbeddedPostgres
from tests.catalog.maintenance.make_fixture import PASSWORD, USERNAME
from tests.support.processes import Installation, eventually
from tests.support.service import Visitor, assert_consistent, books, database_url, query

pytestmark = pytest.mark.processes

# Run by the release, so with its names.
FILL = """
from pathlib import Path
from django.core.files.uploadedfile import SimpleUploadedFile
from catalog.actions import export_records
from catalog.actions.titles.decide import split_off
from catalog.actions.uploads.receive import receive_upload
from catalog.actions.uploads.run import start_upload
from catalog.models import CatalogRecord, Organisation, Person
from catalog.search.follower import catch_up
from django.db.models import Count
from tests.catalog.maintenance.make_fixture import fill

assert export_records.__file__.startswith({source!r})
fill()
person = Person.objects.get(username={username!r})
network = Organisation.objects.get(kind="network")
shared = CatalogRecord.objects.filter(parent=None).annotate(members=Count("title__records"))
split_off(person, network, shared.filter(members__gt=1).latest("id").pk)
catch_up()
library = network.libraries().earliest("id")
file = SimpleUploadedFile("libros.mrc", Path("libros.mrc").read_bytes())
start_upload(person, receive_upload(person, library, [file]))
export_records.AT_ONCE_RECORDS = 0
export_records.export_records(person, library, export_records.ExportOptions(to="marcxml"))
"""
# Each is of what the release stored, and leaves out what its queued import will add.
STORED = (
    "SELECT id, library_id, title_id, control_number, fields, published, version "
    "FROM catalog_catalogrecord WHERE control_number NOT LIKE 'Encolado%' ORDER BY id",
    "SELECT record_id, inventory, barcode, call_number, status FROM catalog_item "
    "WHERE barcode NOT LIKE 'Encolado%' ORDER BY id",
    "SELECT record_id, other_id, same, reversed_at FROM catalog_decision ORDER BY id",
    "SELECT code, name, parent_id, hours FROM catalog_organisation ORDER BY id",
)


def stored(fichero):
    return [query(database_url(fichero), statement) for statement in STORED]


@pytest.fixture(scope="module")
def release(release_source):
    """Stopped, with two jobs in its queue and a backup in `copia.zip`."""
    command = (sys.executable, str(release_source / "manage.py"))
    old = Installation(command, PYTHONPATH=str(release_source))
    try:
        (old.home / "libros.mrc").write_bytes(books("Encolado", 20))
        old.run("shell", "-v0", "-c", FILL.format(source=str(release_source), username=USERNAME))
        old.run("backup", "copia.zip")
        old.found = old.json("search", "cuentos")["total"]
        postgres = EmbeddedPostgres(old.home)
        postgres.acquire()
        old.stored = stored(old)
        postgres.release()
        assert old.found > 0
        yield old
    finally:
        old.remove()


def assert_upgrades_unaided(fichero, release):
    with Visitor(fichero.serve().address) as visitor:
        assert visitor.total("cuentos") == release.found
        eventually(lambda: "upgrade" not in visitor.get("/healthz").json())
        eventually(lambda: visitor.total("encolado") == 20)
        jobs = "SELECT state FROM catalog_job"
        eventually(lambda: query(database_url(fichero), jobs) == [("done",)] * 2)

        visitor.get("/staff/sign-in")
        account = {"username": USERNAME, "password": PASSWORD}
        assert visitor.post("/staff/sign-in", account).status_code == 302
        assert visitor.total("cuentos") == release.found
    assert stored(fichero) == release.stored
    assert_consistent(fichero)


def test_a_backup_of_the_release_is_restored_and_its_jobs_run(release, installation):
    installation.run("restore", release.home / "copia.zip")
    assert_upgrades_unaided(installation, release)


def test_a_data_folder_of_the_release_is_served_at_once_and_its_jobs_run(release, installation):
    shutil.rmtree(installation.home)
    subprocess.run(["cp", "-a", release.home, installation.home], check=True)  # with its owners
    assert_upgrades_unaided(installation, release)
    assert len(list(installation.home.glob("backups/*before-upgrade.zip"))) == 1
