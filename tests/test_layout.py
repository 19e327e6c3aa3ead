"""Rules of the layout that the import linter cannot see."""

import re

from tests.support.processes import CHECKOUT

TEMPLATES = CHECKOUT / "templates"
INCLUDED = re.compile(r"""{%-? *(?:extends|include|import|from) +["']([^"']+)""")


def sources_with(pattern, *folders):
    return {
        path.relative_to(CHECKOUT).as_posix()
        for folder in folders
        for path in (CHECKOUT / folder).rglob("*.py")
        if re.search(pattern, path.read_text("utf-8"))
    }


def test_no_template_is_read_by_both_engines():
    pairs = {
        (path.name, name)
        for path in TEMPLATES.rglob("*.*")
        for name in INCLUDED.findall(path.read_text("utf-8"))
    }
    assert len(pairs) > 100
    assert {pair for pair in pairs if len({each.endswith(".jinja") for each in pair}) > 1} == set()


def test_only_the_staff_screens_know_their_addresses():
    knowing = sources_with(r"""["']staff:""", "catalog")
    assert knowing
    assert {path for path in knowing if not path.startswith("catalog/staff/")} == set()


def test_no_view_or_action_has_raw_sql():
    raw = r"\b(SELECT|UPDATE|DELETE FROM|INSERT INTO) |RawSQL|\.raw\(|\.cursor\("
    assert sources_with(raw, "catalog/maintenance")
    assert sources_with(raw, "opac", "catalog/staff", "catalog/actions") == set()
