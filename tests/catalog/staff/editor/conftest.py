import pytest

from tests.catalog.staff.editor.tools import Editor
from tests.support.network import make_person


@pytest.fixture
def cataloguer(client, school):
    person = make_person(school)
    client.force_login(person)
    return person


@pytest.fixture
def new(client, school, cataloguer):
    def opened(format_="bibes", worksheet=""):
        return Editor(client, "new_record", school.code, format=format_, worksheet=worksheet)

    return opened


@pytest.fixture
def edit(client, cataloguer):
    return lambda row, route="edit_record": Editor(client, route, row.pk)
