import pytest
from django.conf import global_settings

from catalog.actions.output.backups import restore_backup
from catalog.actions.permissions import OPERATOR
from catalog.maintenance.version import program_version
from catalog.models import CatalogRecord, Decision, Item, Organisation, Revision, SavedSearch
from catalog.storage.state import RecordState
from tests.catalog.maintenance.make_fixture import FOLDER, HOURS, PASSWORD, USERNAME
from tests.support.network import book, load, titles_found

pytestmark = pytest.mark.slow


def test_this_version_has_its_fixture():
    assert (FOLDER / f"{program_version()}.zip").is_file()


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.zip")), ids=lambda path: path.stem)
def test_the_backup_of_every_version_is_restored_and_can_be_worked_on(
    transactional_db, client, settings, path
):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    manifest, _ = restore_backup(OPERATOR, path)

    assert CatalogRecord.objects.count() == manifest.rows_in("catalog_catalogrecord") > 300
    assert Item.objects.count() == manifest.rows_in("catalog_item") > 300
    assert "Martín Fierro" in titles_found("martin fierro")
    decision = Decision.objects.get()
    assert (decision.same, decision.made_by.username) == (True, USERNAME)
    assert not decision.record.published
    assert RecordState.from_json(Revision.objects.get(record=decision.record).state).published
    assert Organisation.objects.get(kind="network").hours == HOURS
    assert SavedSearch.objects.get().name == "Cuentos"
    signing_in = client.post("/staff/sign-in", {"username": USERNAME, "password": PASSWORD})
    assert signing_in.status_code == 302
    load(decision.record.library, [book("Recién llegado", number="nuevo")])
    assert titles_found("recien llegado") == ["Recién llegado"]
