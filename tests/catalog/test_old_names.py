"""A program written against the release still finds what it imports and calls."""

import ast
import inspect
import pickle
import pkgutil
import subprocess
import sys
from importlib import import_module

import pytest

from catalog.old_names import MODULES, NAMES
from tests.support.processes import CHECKOUT

# These do their work when they are imported.
SCRIPTS = {"fichero.__main__", "fichero.wsgi"}


@pytest.fixture(scope="module")
def released(release_source):
    """Each released module's name, with its top-level statements."""
    modules = {}
    for package in ("catalog", "opac", "fichero"):
        for path in (release_source / package).rglob("*.py"):
            name = ".".join(path.relative_to(release_source).with_suffix("").parts)
            modules[name.removesuffix(".__init__")] = ast.parse(path.read_text("utf-8")).body
    return {name: body for name, body in modules.items() if name not in SCRIPTS}


def public_definitions(statements):
    for statement in statements:
        match statement:
            case (
                ast.FunctionDef(name=name)
                | ast.ClassDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
            ) if not name.startswith("_") or name == "__init__":
                yield name, statement


def has(owner, name):
    fields = {
        field for each in getattr(owner, "__mro__", ()) for field in inspect.get_annotations(each)
    }
    # A form keeps its fields apart from its attributes.
    return name in fields or name in getattr(owner, "base_fields", ()) or hasattr(owner, name)


def lost_parameters(definition, function):
    if not inspect.isfunction(function := inspect.unwrap(function)):
        return False
    now = inspect.signature(function).parameters
    positional = [each.arg for each in definition.args.posonlyargs + definition.args.args]
    then = {*positional, *(each.arg for each in definition.args.kwonlyargs)}
    newly_required = [
        name
        for name, each in now.items()
        if name not in then
        and each.default is each.empty
        and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    return list(now)[: len(positional)] != positional or not then <= set(now) or newly_required


def breaks(owner, path, statements):
    for name, definition in public_definitions(statements):
        if name in ("Meta", "pk"):  # Django takes these out of a model
            continue
        if not has(owner, name):
            yield f"{path}.{name} is gone"
        elif isinstance(definition, ast.FunctionDef):
            function = getattr(owner, name)
            if lost_parameters(definition, getattr(function, "__func__", function)):
                yield f"{path}.{name} takes other parameters"
        elif isinstance(definition, ast.ClassDef):
            yield from breaks(getattr(owner, name), f"{path}.{name}", definition.body)


def test_every_released_name_is_found_at_its_path_with_its_parameters(released):
    found = [
        each for name, body in released.items() for each in breaks(import_module(name), name, body)
    ]

    assert len(released) > 500
    assert found == []


def test_every_line_of_the_table_leads_somewhere():
    for old, new in MODULES.items():
        assert import_module(new).__name__ == new, old
    for old, new in NAMES.items():
        assert pkgutil.resolve_name(old) == pkgutil.resolve_name(new)


def test_a_moved_module_is_one_module_under_both_paths():
    assert import_module("catalog.files.marc8") is import_module("catalog.files.encodings.marc8")


def test_what_was_pickled_under_an_old_path_loads():
    from catalog.files.iso2709.source import IsoSource

    assert pickle.loads(b"ccatalog.files.iso2709\nIsoSource\n.") is IsoSource


def test_old_paths_work_in_a_program_that_has_imported_nothing_else():
    program = (
        "from catalog.files import marc8\n"
        "from catalog.files.iso2709 import IsoSource\n"
        "from catalog.files.tables.opening import is_table, open_table\n"
        "import catalog.matching.profile\n"
        "print(marc8.__name__, catalog.matching.profile.Profile.__name__)"
    )
    ran = subprocess.run([sys.executable, "-c", program], cwd=CHECKOUT, capture_output=True)

    assert ran.stdout.split() == [b"catalog.files.encodings.marc8", b"Profile"], ran.stderr


def test_a_module_that_never_existed_is_still_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("catalog.search.cql.nothing")


def test_the_project_itself_uses_no_old_path():
    used = {
        f"{path.relative_to(CHECKOUT)}: {node.module}"
        for package in ("catalog", "opac", "fichero", "benchmarks")
        for path in (CHECKOUT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom)
        and node.module in MODULES
        and not (CHECKOUT / node.module.replace(".", "/") / "__init__.py").exists()
    }

    assert used == set()
