from tests.catalog.staff.imports.wizard import wizard  # noqa: F401
