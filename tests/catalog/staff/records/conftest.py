import pytest

from tests.support.network import make_person


@pytest.fixture
def staff(client, school):
    """A client signed in as the school's cataloguer, reading English."""
    client.person = make_person(school)
    client.force_login(client.person)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return client
