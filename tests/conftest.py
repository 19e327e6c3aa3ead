import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.database",
    "tests.support.network",
    "tests.support.browser",
    "tests.support.processes",
    "tests.support.release",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    # Every xdist worker must collect the same ids, and a gzip or a zip holds the time it was made.
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        for fixture, marker in (("browser", "browser"), ("installation", "processes")):
            if fixture in item.fixturenames:
                item.add_marker(marker)
    # Those that start real processes take longest. Left to the end, they keep one core waiting.
    items.sort(key=lambda item: not item.nodeid.startswith("tests/fichero/"))
