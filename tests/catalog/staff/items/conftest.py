from tests.catalog.staff.records.conftest import staff

__all__ = ["staff"]
