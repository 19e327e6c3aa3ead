from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.actions.harvests.queueing import queue_due_harvests
from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Feed, Job
from catalog.models.people import Role
from tests.support.network import make_person, stored
from tests.support.oai_peer import error


def url(name, *arguments, code="e1"):
    return reverse(f"staff:{name}", args=[code, *arguments])


def test_the_networks_administrator_defines_changes_and_removes_a_feed(client, network, koha):
    client.force_login(make_person(network.root, Role.ADMINISTRATOR))
    values = {"url": f"{koha.address}?verb=Identify", "hours": 24, "enabled": "on"}
    client.post(url("new_feed"), values)
    queue_due_harvests()
    run_waiting_jobs()
    feed = Feed.objects.get()
    assert (feed.url, len(stored(network.school))) == (koha.address, 3)
    assert koha.address in client.get(url("harvests", code="norte")).text
    assert koha.address not in client.get(url("harvests", code="sur")).text

    client.post(url("edit_feed", feed.pk), values | {"hours": 1})
    assert Feed.objects.get().complete_until == feed.complete_until
    client.post(url("edit_feed", feed.pk), values | {"set_spec": "libros"})
    assert Feed.objects.get().complete_until is None
    client.post(url("remove_feed", feed.pk))
    assert (Feed.objects.count(), len(stored(network.school))) == (0, 3)


def test_the_librarys_staff_see_it_but_do_not_define_it(client, network, feed):
    client.force_login(make_person(network.school, Role.ADMINISTRATOR))
    for address in (url("new_feed"), url("edit_feed", feed.pk), url("remove_feed", feed.pk)):
        assert client.post(address, {"url": feed.url, "hours": 1}).status_code == 403
    client.force_login(make_person(network.school, Role.VIEWER))
    assert feed.url in client.get(url("feed", feed.pk)).text
    assert client.post(url("harvest_now", feed.pk)).status_code == 403
    client.force_login(make_person(network.neighbour))
    assert client.get(url("feed", feed.pk, code="e2")).status_code == 404


def test_a_due_feed_is_queued_once_and_then_waits_its_interval(client, feed):
    client.force_login(make_person(feed.library))
    queue_due_harvests()
    queue_due_harvests()
    client.post(url("harvest_now", feed.pk))
    run_waiting_jobs()
    queue_due_harvests()
    assert Job.objects.count() == 1
    Feed.objects.update(next_at=timezone.now())
    queue_due_harvests()
    assert Job.objects.count() == 2


@pytest.mark.parametrize("values", [{"enabled": False}, {"hours": 0}])
def test_a_disabled_or_on_demand_feed_is_never_due(feed, values):
    Feed.objects.update(**values)
    queue_due_harvests()
    assert not Job.objects.exists()


def test_a_disabled_feed_cannot_be_harvested_on_demand(client, feed):
    Feed.objects.update(enabled=False)
    client.force_login(make_person(feed.library))
    client.post(url("harvest_now", feed.pk))
    assert not Job.objects.exists()


def test_a_failure_is_tried_again_before_the_whole_interval(harvest, feed, koha):
    koha.faults = {1: error("badArgument")}
    harvest()
    assert feed.next_at <= timezone.now() + timedelta(hours=3)


def test_a_harvest_whose_process_died_is_closed_by_the_next(harvest, feed):
    feed.harvests.create()
    harvest()
    assert [each.state for each in feed.harvests.order_by("id")] == ["failed", "done"]
