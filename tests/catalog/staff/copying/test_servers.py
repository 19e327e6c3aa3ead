import pytest
from django.urls import reverse

from catalog.models import CopyServer
from catalog.models.people import Role
from tests.support.network import make_person
from tests.support.peers import LOOPBACK, peer, web_peer

SECRET = "secreto-del-servidor"
Z = {"name": "Nacional", "host": LOOPBACK, "port": 210, "database": "libros", "encoding": "utf-8"}
SRU = {"name": "Uni", "url": f"http://{LOOPBACK}/sru", "version": "1.2", "schema": "marcxml"}


@pytest.fixture(autouse=True)
def administrator(client, network):
    client.force_login(make_person(network.root, Role.ADMINISTRATOR))
    client.cookies["django_language"] = "en"


def url(name, *arguments):
    return reverse(f"staff:{name}", args=["red", *arguments])


def add(client, values):
    protocol = "sru" if "url" in values else "z3950"
    return client.post(f"{url('new_server')}?protocol={protocol}", values, follow=True)


def test_a_server_is_defined_enabled_tested_and_removed(client, zebra_port):
    assert not CopyServer.objects.exists()
    add(client, Z | {"port": zebra_port})
    server = CopyServer.objects.get()
    assert not server.enabled
    client.post(url("enable_server", server.pk), {"enabled": "yes"})
    assert "“historia”: 25." in client.post(url("try_server", server.pk), follow=True).text
    client.post(url("remove_server", server.pk))
    assert not CopyServer.objects.exists()


def test_not_even_a_test_contacts_a_server_that_is_not_enabled(client, define):
    visits = []
    with peer(visits.append) as port:
        page = client.post(url("try_server", define("N", port, enabled=False).pk), follow=True)
    assert "not enabled" in page.text and visits == []


def test_a_password_is_kept_but_never_shown_or_sent_elsewhere(client):
    pages = [add(client, Z | {"user": "ana", "new_password": SECRET, "port": 0})]
    pages.append(add(client, Z | {"user": "ana", "new_password": SECRET}))
    edit = url("edit_server", CopyServer.objects.get().pk)
    pages += [client.get(edit), client.post(edit, Z | {"user": "ana", "name": "Otra"}, follow=True)]
    pages.append(client.post(edit, Z | {"user": "ana", "port": 211}))
    assert "type the password again" in pages[-1].text
    assert CopyServer.objects.values_list("name", "port", "password").get() == ("Otra", 210, SECRET)
    assert not any(SECRET in page.text for page in pages)
    client.post(edit, Z)
    assert CopyServer.objects.get().password == ""


def test_a_password_that_a_server_repeats_is_not_shown_or_logged(client, define, caplog):
    caplog.set_level("DEBUG")
    reply = (
        "<searchRetrieveResponse><diagnostics><diagnostic><uri>x</uri>"
        f"<details>mala: {SECRET}</details></diagnostic></diagnostics></searchRetrieveResponse>"
    )
    with web_peer(lambda asked: reply) as address:
        server = define("N", 0, protocol="sru", url=address, user="ana", password=SECRET)
        page = client.post(url("try_server", server.pk), follow=True)
    assert "mala: …" in page.text and SECRET not in page.text + caplog.text


def test_sru_indexes_are_named_one_a_line(client):
    add(client, SRU | {"index_lines": "dewey = dc.classification\r\n\r\nauthor=dc.author"})
    assert CopyServer.objects.get().indexes == {"dewey": "dc.classification", "author": "dc.author"}


@pytest.mark.parametrize(
    "values",
    [
        Z | {"host": "localhost:210/libros"},
        Z | {"port": 70000},
        Z | {"new_password": "sin usuario"},
        SRU | {"url": "ftp://localhost/sru"},
        SRU | {"url": "http://localhost:70000/sru"},
        SRU | {"url": "http://ana:clave@localhost/sru"},
        SRU | {"index_lines": 'title = a="b" or c'},
    ],
)
def test_an_unsound_definition_is_refused(client, values):
    assert add(client, values).context["form"].errors
    assert not CopyServer.objects.exists()


def test_a_districts_administrator_may_not_touch_servers(client, network, define):
    server = define("N", 210, enabled=False)
    client.force_login(make_person(network.north, Role.ADMINISTRATOR))
    routes = [("servers",), ("new_server",)]
    routes += [(f"{verb}_server", server.pk) for verb in ("edit", "enable", "try", "remove")]
    for name, *rest in routes:
        assert client.post(reverse(f"staff:{name}", args=["norte", *rest]), Z).status_code == 403
