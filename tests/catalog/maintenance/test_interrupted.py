import sys

import pytest
from django.db import connection

from catalog.importing import storing
from catalog.maintenance.interrupted import close_interrupted_imports
from catalog.models import Import, RecordLink
from catalog.models.locks import IMPORT_LOCK
from fichero.demo.files import files_of
from fichero.demo.network import read_network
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

    school = next(each for each in read_network().schools if each.format == "bibun")
    content = files_of(school)[school.file]()
    with monkeypatch.context() as patch:
        patch.setattr(storing, "link_by_position", lambda job: sys.exit())
        with pytest.raises(SystemExit):
            load(network.school, content)
    load(network.school, content)
    load(network.neighbour, content)
    assert resolved(network.school) == resolved(network.neighbour) > 0
