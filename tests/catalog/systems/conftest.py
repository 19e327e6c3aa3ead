from tests.catalog.staff.editor.conftest import cataloguer, edit, new  # noqa: F401
from tests.catalog.staff.imports.wizard import wizard  # noqa: F401
