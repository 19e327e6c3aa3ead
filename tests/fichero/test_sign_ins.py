import re
from urllib.request import urlopen

from catalog.models import Organisation
from fichero.demo.people import renew_sign_ins


def test_the_first_start_prints_a_link_that_creates_the_administrator(installation):
    printed = installation.serve().printed
    with urlopen(re.search(r"http://\S+/staff/link/\w+", printed)[0]) as response:
        assert b'name="network_name"' in response.read()


def test_the_demo_draws_new_passwords_at_each_start(client, network):
    def signs_in(account):
        data = {"username": account.username, "password": account.password}
        return client.post("/staff/sign-in", data).status_code == 302

    Organisation.objects.filter(code="e1").update(default_format="bibes")
    earlier, present = renew_sign_ins(), renew_sign_ins()
    assert [each.place for each in present] == [network.root, network.school, network.north]
    assert all(map(signs_in, present))
    assert not any(map(signs_in, earlier))
