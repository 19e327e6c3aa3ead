import sys

import pytest
from django.db import connection

from catalog.importing import storing
from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.models import Import, RecordLink
from catalog.models.locks import IMPORT_LOCK
from tests.catalog.formats.bibes.examples import RECORDS as BIBES
from tests.support.network import load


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


def test_a_file_imported_again_after_a_kill_gets_its_links(network, monkeypatch):
    def resolved(library):
        return RecordLink.objects.filter(source__library=library).exclude(target=None).count()

    with monkeypatch.context() as patch:
        patch.setattr(storing, "link_by_position", lambda job: sys.exit())
        with pytest.raises(SystemExit):
            load(network.school, BIBES)
    load(network.school, BIBES)
    load(network.neighbour, BIBES)
    assert resolved(network.school) == resolved(network.neighbour) > 0
