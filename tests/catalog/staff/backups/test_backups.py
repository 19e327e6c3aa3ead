import io
import os
import zipfile

import pytest

from catalog.jobs.runner import run_waiting_jobs
from catalog.maintenance.backup_store import Kind, add_backup, backups
from catalog.models import Job
from catalog.models.people import Role
from tests.support.network import make_person

PAGE = "/staff/o/red/backups/"


@pytest.fixture
def administrator(client, network):
    client.force_login(make_person(network.root, Role.ADMINISTRATOR))
    return client


def test_the_administrator_makes_a_backup_and_downloads_it(administrator, settings):
    assert "Todavía no hay copias" in administrator.get(PAGE).text
    administrator.post(PAGE + "new")
    run_waiting_jobs()
    [made] = backups()
    page = administrator.get(PAGE).text
    assert made.path.name in page
    assert str(settings.BACKUP_FOLDER) in page

    response = administrator.get(f"{PAGE}files/{made.path.name}")
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as backup:
        assert b"Escuela Uno" in backup.read("tables/catalog_organisation.copy")
        assert "tables/django_session.copy" not in backup.namelist()


def test_a_stale_backup_and_a_failed_one_are_told(administrator, settings):
    made = add_backup(Kind.DAILY)
    os.utime(made.path, (0, 0))
    assert "más de dos días" in administrator.get(PAGE).text
    settings.BACKUP_FOLDER = made.path / "not-a-folder"
    administrator.post(PAGE + "new")
    run_waiting_jobs()
    assert Job.objects.get().problem["code"] == "backup-failed"


def test_other_files_and_other_people_get_nothing(administrator, network):
    name = add_backup(Kind.DAILY).path.name
    assert administrator.get(f"{PAGE}files/.lock").status_code == 404
    for place, role in ((network.north, Role.ADMINISTRATOR), (network.root, Role.CATALOGUER)):
        administrator.force_login(make_person(place, role))
        for code in ("red", "norte"):
            for address in ("", f"files/{name}", "new"):
                send = administrator.post if address == "new" else administrator.get
                assert send(f"/staff/o/{code}/backups/{address}").status_code in (403, 404)
