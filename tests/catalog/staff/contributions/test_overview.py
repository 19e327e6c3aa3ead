from catalog.models.people import Role
from tests.catalog.staff.imports.wizard import Wizard
from tests.support.network import book, load


def test_a_district_sees_the_records_and_last_file_of_its_own_schools(client, network):
    load(network.school, [book("Rayuela")])
    latest = load(network.school, [book("Zama")]).job
    load(network.distant, [book("Ficciones")])
    rows = Wizard(client, network.north, Role.VIEWER).get("contributions").context["rows"]
    assert rows == [(network.neighbour, 0, None), (network.school, 2, latest)]
