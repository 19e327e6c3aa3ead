from django.db import connection

from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.models import Import
from catalog.models.locks import IMPORT_LOCK


def test_a_running_import_fails_only_once_its_process_is_gone(catalogue):
    Import.objects.update(state=Import.State.RUNNING)
    importer = connection.copy()
    importer.cursor().execute(
        "SELECT pg_advisory_lock(%s, %s::int)", [IMPORT_LOCK, catalogue.school.pk]
    )
    close_interrupted_imports()
    importer.close()
    states = dict(Import.objects.values_list("library__code", "state"))
    assert states == {"e1": "running", "e2": "failed"}
