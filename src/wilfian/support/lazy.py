"""Packages that import their names on first use."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec


def lazy_names(package: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return `__getattr__` and `__dir__` for a package whose names are those of its `api`."""
    loaded = vars(sys.modules[package])

    def get(name: str) -> object:
        may_be_module = name.isidentifier() and name.islower() and name != "__main__"
        if may_be_module and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        api = import_module(f"{package}.api")
        if name != "__all__" and name not in api.__all__:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        loaded[name] = getattr(api, name)
        return loaded[name]

    def names() -> list[str]:
        return sorted({*loaded, *import_module(f"{package}.api").__all__})

    return get, names


def lazy_modules(package: str, *old_paths: str) -> Callable[[str], object]:
    """Return `__getattr__` for a package, which imports its modules on first use, old ones too.

    The package's own path comes first. Under an old one, a new module would be loaded twice.
    """

    def get(name: str) -> object:
        for path in package, *old_paths:
            if name.isidentifier() and name.islower() and find_spec(f"{path}.{name}"):
                return import_module(f"{path}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return get


def moved_names(module: str, successor: str, *names: str) -> Callable[[str], object]:
    """Return `__getattr__` for a module that remains, but whose `names` went to a successor.

    The successor is named as in `moved.py`, which keeps the paths of modules that are gone.
    """

    def get(name: str) -> object:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"wilfian.{successor}"), name)

    return get
