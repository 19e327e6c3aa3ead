import pytest

from tests.opac.shelf import stock


@pytest.fixture
def stocked(network):
    return stock(network)
