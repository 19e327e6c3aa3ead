from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.database",
    "tests.support.network",
    "tests.support.browser",
    "tests.support.processes",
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
