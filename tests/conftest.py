from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure(config):
    if config.pluginmanager.hasplugin("django"):
        import django

        django.setup()
        for name in ("database", "network", "browser", "processes"):
            config.pluginmanager.import_plugin(f"tests.support.{name}")
