import pytest

from tests.support.network import isis, load, make_person


@pytest.fixture
def librarian(client, school):
    """Signed in, at a school with three BIBES records."""
    records = [
        isis((18, "Ríos"), (76, "Agua"), (76, "Córdoba (Argentina)")),
        isis((18, "Mares"), (76, "Agua")),
        isis((18, "Sierras"), (76, "Córdoba (Argentina)")),
    ]
    load(school, records, format="bibes")
    client.force_login(person := make_person(school))
    return person
