"""Our clients against our own /oai and /sru."""

from dataclasses import replace

import pytest

from catalog.actions.harvests.queueing import queue_harvest
from catalog.actions.permissions import OPERATOR
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Feed
from catalog.protocols import sru
from catalog.protocols.deadline import Deadline
from catalog.protocols.targets import SruTarget
from catalog.storage.state import RecordState
from catalog.storage.writer import writing
from tests.catalog.protocols.samples import SERIAL, TUNNEL, titles
from tests.support.network import isis, load, stored

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_library_follows_another_ficheros_additions_and_withdrawals(live_server, network):
    load(network.distant, [TUNNEL, SERIAL])
    load(network.distant, [isis((18, "<El> Aleph"))], format="bibes")
    address = f"{live_server.url}/oai"
    feed = Feed.objects.create(library=network.school, url=address, set_spec="e3", enabled=True)

    def harvested():
        queue_harvest(OPERATOR, feed)
        run_waiting_jobs()
        assert feed.harvests.latest("id").problem is None
        return sorted(row.description.title for row in stored(network.school))

    def publish(published):
        with writing(None) as writer:
            row = stored(network.distant)[0]
            writer.save(row, replace(RecordState.of(row), published=published))

    assert harvested() == ["El Aleph", "El túnel", "Revista de niños"]
    publish(False)
    assert harvested() == ["El Aleph", "Revista de niños"]
    publish(True)
    assert harvested() == ["El Aleph", "El túnel", "Revista de niños"]

    target = SruTarget(f"{live_server.url}/sru")
    criteria = {"isbn": "9788437600895", "author": "sabato", "title": "túnel"}
    assert titles(sru.search(target, criteria, Deadline(30))) == ["El túnel"]
