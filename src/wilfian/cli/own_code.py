"""Load a function from a user's Python file. Only `wilfian basis --test` does so."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from difflib import get_close_matches
from inspect import isasyncgenfunction, iscoroutinefunction, isfunction, isgeneratorfunction
from pathlib import Path
from types import ModuleType

from wilfian.permutations import Perm
from wilfian.permutations.names import bracketed_perm
from wilfian.permutations.tokens import shorten
from wilfian.support.errors import InputError, LimitReached
from wilfian.support.files import expanded, read_text

_MAX_SOURCE_BYTES = 64 << 20
_MODULE = "wilfian_test_file"
_MOST_NAMED = 10


@contextmanager
def own_function(address: str) -> Iterator[Callable[[Perm], bool]]:
    """Run the file of FILE.py:NAME, and yield its function, whose failures become clear errors.

    Meanwhile the modules beside the file can be imported, as they can from a script. What it prints
    goes to standard error, since standard output is for the basis.
    """
    file, _, name = address.rpartition(":")
    if not (file and name.isidentifier()):
        raise InputError(
            f"--test needs a file and the name of a function in it, like machine.py:is_sortable, "
            f"not {shorten(address)!r}."
        )
    source, path = read_text(file, _MAX_SOURCE_BYTES), expanded(file).resolve()
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__ = str(path)
    search_path, sys.path = sys.path, [str(path.parent), *sys.path]
    try:
        with redirect_stdout(sys.stderr):
            try:
                exec(compile(source, path, "exec"), vars(module))
            except LimitReached:
                raise
            except (Exception, SystemExit) as error:
                raise InputError(f"running {file!r} raised {_explained(error, path)}") from None
            yield _guarded(_function_in(module, name, file), name, path)
    finally:
        sys.path = search_path
        sys.modules.pop(_MODULE, None)


def _function_in(module: ModuleType, name: str, file: str) -> Callable[[Perm], object]:
    names = vars(module)
    if name not in names:
        own = [key for key, v in names.items() if isfunction(v) and v.__module__ == _MODULE]
        if close := get_close_matches(name, own, n=1):
            hint = f"Did you mean {close[0]!r}?"
        else:
            hint = f"It defines {', '.join(own[:_MOST_NAMED]) or 'none'}."
        raise InputError(f"{file!r} has no function {name!r}. {hint}")
    function: Callable[[Perm], object] = names[name]
    is_lazy = (isgeneratorfunction, iscoroutinefunction, isasyncgenfunction)
    if not callable(function) or any(test(function) for test in is_lazy):
        raise InputError(
            f"{name!r} in {file!r} is not a function that takes a permutation, and returns True or "
            "False."
        )
    return function


def _guarded(function: Callable[[Perm], object], name: str, path: Path) -> Callable[[Perm], bool]:
    def test(perm: Perm) -> bool:
        try:
            return bool(function(perm))
        except LimitReached:
            raise
        except (Exception, SystemExit) as error:
            raise InputError(
                f"on the permutation {bracketed_perm(perm)}, {name} raised "
                f"{_explained(error, path)}"
            ) from None

    return test


def _explained(error: BaseException, path: Path) -> str:
    """Name an exception, with the last line of the user's file that it passed through."""
    frames = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in frames if frame.f_code.co_filename == str(path)]
    place = f" at line {lines[-1]} of {path.name}" if lines else ""
    return f"{type(error).__name__}{place}" + (f": {error}" if str(error) else ".")
