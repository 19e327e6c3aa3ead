import pytest
from django.urls import reverse

from catalog.jobs.runner import run_waiting_jobs
from catalog.models import Feed
from tests.support.network import book, make_person
from tests.support.oai_peer import oai_peer


@pytest.fixture
def koha():
    with oai_peer() as repository:
        for number, title in enumerate(["Rayuela", "Ficciones", "Zama"], 1):
            repository.put(f"koha:{number}", book(title, f"952 ## $p{number}00", number=number))
        yield repository


@pytest.fixture
def feed(school, koha):
    return Feed.objects.create(library=school, url=koha.address, enabled=True)


@pytest.fixture
def harvest(client, feed, koha):
    """Asks for a harvest as a cataloguer would, and then lets a day pass."""
    client.force_login(make_person(feed.library))
    client.cookies["django_language"] = "en"

    def harvest(**data):
        client.post(reverse("staff:harvest_now", args=["e1", feed.pk]), data)
        run_waiting_jobs()
        feed.refresh_from_db()
        koha.day += 1
        return feed.harvests.latest("id")

    return harvest
