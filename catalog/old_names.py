"""Keeps released modules and names importable from their old paths, as `old_names.toml` lists."""

import pkgutil
import sys
import tomllib
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

_TABLE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
MODULES: dict[str, str] = _TABLE["modules"]
NAMES: dict[str, str] = _TABLE["names"]
TASK_NAMES: dict[str, str] = _TABLE["tasks"]
_LOST_NAMES = {name.partition(":")[0] for name in NAMES}
_OLD_PACKAGES = {name.rpartition(".")[0] for name in MODULES}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname not in MODULES and fullname not in _LOST_NAMES:
            return None
        spec = PathFinder.find_spec(fullname, path)
        # A folder that is left with only its `__pycache__` has a spec, but no origin.
        if spec and spec.origin:
            spec.loader = _StillThere(fullname, spec.origin)
            return spec
        return ModuleSpec(fullname, _Gone(), is_package=fullname in _OLD_PACKAGES)


class _StillThere(SourceFileLoader):
    """Loads a module that has lost some names, or a package that has taken a module's path."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward_missing_names(module)


class _Gone(Loader):
    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        if old in _LOST_NAMES or old in _OLD_PACKAGES:
            _forward_missing_names(module)
        else:
            # One module under both paths, so that patching either patches both.
            sys.modules[old] = import_module(MODULES[old])


def _forward_missing_names(module: ModuleType) -> None:
    old = module.__name__

    def find(name: str) -> Any:
        if new := NAMES.get(f"{old}:{name}"):
            return pkgutil.resolve_name(new)
        if f"{old}.{name}" in MODULES:
            return import_module(f"{old}.{name}")
        if old in MODULES and not name.startswith("__") and not _is_submodule(module, name):
            return getattr(import_module(MODULES[old]), name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find


def _is_submodule(module: ModuleType, name: str) -> bool:
    """`from package import name` asks for the attribute first, and must not import another."""
    return bool(PathFinder.find_spec(name, vars(module).get("__path__", [])))
