import re
from pathlib import Path

import pytest

import catalog.formats
from catalog.formats.registry import format_codes

HUB = "marc21"


@pytest.mark.parametrize("code", format_codes())
def test_a_format_imports_no_other_but_the_hub(code):
    modules = (Path(catalog.formats.__file__).parent / code).glob("*.py")
    imported = {
        name
        for module in modules
        for name in re.findall(r"catalog\.formats(?:\.| import )(\w+)", module.read_text("utf-8"))
    }
    assert imported & set(format_codes()) <= {code, HUB}
