"""The arguments and options that commands share, each declared once."""

import inspect
import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

from wilfian.cli.ending import Outcome
from wilfian.cli.parameters import Argument, Option
from wilfian.cli.progress import progress_bar
from wilfian.cli.request import Request
from wilfian.cli.streams import tell
from wilfian.refinement import KINDS, STATISTICS
from wilfian.support.errors import InputError
from wilfian.support.limits import Limits

BASIS_HELP = "The patterns to avoid, such as 1342 1432; or @FILE; or - for standard input."
BasisWords = Annotated[list[str], Argument(metavar="BASIS", help=BASIS_HELP)]

_BY = (
    "Count by the values of a statistic. Repeat it, or use commas, for a joint count. Choose from "
    f"{', '.join(STATISTICS)}, occurrences(PATTERNS)."
)
_AMONG = (
    "Count only the members of a kind. Repeat it, or use commas, for those of several kinds at "
    f"once. Choose from {', '.join(KINDS)}, containing(PATTERNS), exactly(R, PATTERNS)."
)
_MOST = "With --by, count only the members whose values are at most K."
By = Annotated[list[str] | None, Option("--by", metavar="STATISTIC", help=_BY)]
Among = Annotated[list[str] | None, Option("--among", metavar="KIND", help=_AMONG)]
MaxValue = Annotated[int | None, Option("--max-value", metavar="K", help=_MOST)]

_UNITS = "KMGT"


def parse_size(text: str, option: str = "--memory-limit") -> int:
    """Return a number of bytes. K, M, G and T are powers of 1024.

    >>> parse_size("1.5G") == parse_size("1536 MiB") == 3 * 2**29
    True
    """
    if match := re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]*)?) ?(?:([KMGT])I?)?B?", text.upper()):
        number, unit = float(match[1]), match[2]
        size = int(number * 1024 ** (_UNITS.index(unit) + 1)) if unit else int(number)
        # A small number with no unit was hardly meant as bytes.
        if size >= (1 if unit else 2**20):
            return size
    raise InputError(f"{option} needs a size with its unit, like 500M or 8G, not {text!r}.")


def parse_steps(text: str) -> int:
    """Return a number of steps, which may be written with an exponent.

    >>> parse_steps("2e9")
    2000000000
    """
    try:
        if 1 <= (steps := float(text)) < math.inf:
            return int(steps)
    except ValueError:
        pass
    raise InputError(f"--work-limit needs a positive number of steps, like 1e10, not {text!r}.")


def _shared(name: str, text: str, metavar: str | None = None) -> Option:
    return Option(name, help=text, metavar=metavar, is_shared=True)


def _read_shared(
    request: Request,
    as_json: Annotated[bool, _shared("--json", "Print one JSON object.")] = False,
    no_symmetry: Annotated[bool, _shared("--no-symmetry", "Work on the basis as given.")] = False,
    time_limit: Annotated[
        float | None, _shared("--time-limit", "Stop after this long.", "SECONDS")
    ] = None,
    memory_limit: Annotated[
        str | None, _shared("--memory-limit", "Use at most this much, like 500M or 8G.", "SIZE")
    ] = None,
    work_limit: Annotated[
        str | None, _shared("--work-limit", "Give a search this many steps, like 1e10.", "STEPS")
    ] = None,
    threads: Annotated[
        int | None, _shared("--threads", "Use this many threads, and not all cores.", "COUNT")
    ] = None,
) -> None:
    request.as_json = as_json
    request.symmetries = not no_symmetry
    request.limits = Limits(
        time=time_limit,
        memory=None if memory_limit is None else parse_size(memory_limit),
        work=None if work_limit is None else parse_steps(work_limit),
        threads=threads,
        note=lambda message: tell(f"note: {message}"),
    )


def with_shared_options(
    command: Callable[..., Outcome], request: Request
) -> Callable[..., Outcome]:
    """Return a command as Click should see it: the shared options stand for its first parameter."""
    own, shared = _parameters(command), _parameters(_read_shared)

    def run(**values: Any) -> Outcome:
        _read_shared(request, **{p.name: values.pop(p.name) for p in shared})
        with progress_bar() as progress:
            request.limits = replace(request.limits, progress=progress).running()
            return command(request, **values)

    return declared(run, own + shared, command.__doc__)


def declared(
    command: Callable[..., Outcome], parameters: list[inspect.Parameter], text: str | None
) -> Callable[..., Outcome]:
    """Give a command the parameters and the help that Click is to see."""
    command.__doc__ = text
    command.__annotations__ = {p.name: p.annotation for p in parameters}
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return command


def _parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    return list(inspect.signature(function).parameters.values())[1:]
