import threading

from playwright.sync_api import expect

from catalog.models.people import Role
from tests.catalog.protocols.samples import TUNNEL
from tests.support.browser import assert_accessible, settle
from tests.support.network import load, make_person, stored
from tests.support.peers import LOOPBACK, peer, saying
from tests.support.staff import sign_in


def test_a_record_is_copied_while_another_server_is_still_silent(page, network, define, zebra_port):
    load(network.distant, [TUNNEL])
    network.school.default_format = "marc21"
    network.school.save()
    sign_in(page, make_person(network.root, Role.ADMINISTRATOR))
    released = threading.Event()
    with peer(lambda visitor: released.wait(60)) as slow, peer(saying(b"hola")) as garbled:
        define("Lento", slow)
        define("Confuso", garbled)
        define("Nacional", zebra_port)
        define("Universidad", 0, protocol="sru", url=f"http://{LOOPBACK}:{zebra_port}/libros")
        page.goto("/staff/o/e1/copying")
        page.keyboard.type("9788437600895\n")

        def section(name):
            return page.locator("section", has=page.get_by_role("heading", name=name))

        for name in ("Nuestra red", "Nacional", "Universidad"):
            expect(section(name)).to_contain_text("El túnel")
        expect(section("Confuso")).to_contain_text("Z39.50")
        expect(section("Lento")).to_contain_text("Esperando")
        released.set()
        expect(section("Lento")).to_contain_text("cortó la conexión")

    settle(page)
    section("Nacional").get_by_role("link", name="Ficha").click()
    expect(section("Nacional").locator(".card")).to_contain_text("Sábato, Ernesto")
    section("Universidad").get_by_role("link", name="MARC").click()
    expect(section("Universidad").locator(".tagged")).to_contain_text("863.44")
    assert_accessible(page)

    section("Nacional").get_by_role("link", name="Usar este registro").click()
    settle(page)
    page.get_by_role("button", name="Guardar").first.click()
    page.wait_for_url(lambda address: "/copying/" not in address)
    (row,) = stored(network.school)
    assert (row.content.value("003"), row.content.texts("040", "d")) == ("e1", ["e1"])
    assert (row.content.texts("035", "a"), row.copies()) == (["(SpMaBN)bn1"], [])

    for address in ("red/servers", "red/servers/new?protocol=sru", "e1/harvests/new"):
        page.goto(f"/staff/o/{address}")
        assert_accessible(page)
