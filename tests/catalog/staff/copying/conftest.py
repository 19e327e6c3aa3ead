import pytest

from catalog.models import CopyServer
from tests.catalog.protocols.samples import catalogue
from tests.support.peers import LOOPBACK, zebra


@pytest.fixture(scope="package")
def zebra_port():
    with zebra(catalogue()) as port:
        yield port


@pytest.fixture
def define(db):
    def define(name, port, **options):
        options = {"protocol": "z3950", "database": "libros", "enabled": True, **options}
        return CopyServer.objects.create(name=name, host=LOOPBACK, port=port, **options)

    return define
